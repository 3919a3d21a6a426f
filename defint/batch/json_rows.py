"""Rows from JSON Lines, or from JSON objects that are laid out over several lines."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from defint.batch.columns import fields_of, row_from
from defint.batch.rows import Row
from defint.errors import InputError

_BETWEEN_OBJECTS = re.compile(r"(?:[\s,\[\]]+|(?:#|//).*)*")


class _Members(list[tuple[str, Any]]):
    """An object's keys and values. A dict would hide a key that stands twice."""


# Numbers stay as they are written, so that 0.1 is exact.
_DECODER = json.JSONDecoder(
    object_pairs_hook=_Members, parse_float=str, parse_int=str, parse_constant=str, strict=False
)


def json_line_rows(path: object, lines: Iterable[str]) -> Iterator[Row]:
    first_fault, any_good = "", False
    for number, line in enumerate(lines, 1):
        text = re.sub(r",\s*\}$", "}", line.strip().removesuffix(","))
        if not text or text.startswith(("#", "//")):
            continue
        try:
            row = _row(number, _DECODER.decode(text))
        except (json.JSONDecodeError, RecursionError) as error:
            row = Row(number, fault=_invalid(error))
        any_good |= bool(row.integrand)
        first_fault = first_fault or f"line {number}: {row.fault}"
        yield row
    if not any_good:
        raise InputError(f"{path}: no line is a JSON object with the key `integrand`; {first_fault}")


def json_array_rows(path: object, lines: Iterable[str]) -> Iterator[Row]:
    text, end, number = "".join(lines), 0, 1
    while (gap := _BETWEEN_OBJECTS.match(text, end)) and (start := gap.end()) < len(text):
        number += text.count("\n", end, start)
        try:
            members, end = _DECODER.raw_decode(text, start)
        except (json.JSONDecodeError, RecursionError) as error:
            raise InputError(f"{path}: line {getattr(error, 'lineno', number)}: {_invalid(error)}") from None
        yield _row(number, members)
        number += text.count("\n", start, end)


def _invalid(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"not valid JSON at column {error.colno}: {error.msg}"
    return "not valid JSON: nested too deeply"


def _row(number: int, members: Any) -> Row:
    if not isinstance(members, _Members):
        return Row(number, fault='a row must be a JSON object, as in {"integrand": "exp(-t)"}')
    try:
        fields = fields_of(key for key, _ in members)
    except InputError as error:
        return Row(number, fault=str(error))
    cells, fault = [], ""
    for field, (key, value) in zip(fields, members, strict=True):
        if field == "assume" and isinstance(value, list) and all(isinstance(item, str) for item in value):
            value = "; ".join(value)
        if isinstance(value, str):
            # An escape can spell half of a surrogate pair, which no output could hold.
            cells.append((field, value.encode(errors="replace").decode()))
        elif field and value is not None:
            fault = f"`{key}` must be text or a number"
    return row_from(number, cells, fault)
