"""Rows from CSV and its kin. The header shows which character separates the cells."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from itertools import islice

from defint.batch.columns import field_of, fields_of, row_from
from defint.batch.rows import Row
from defint.errors import InputError
from defint.formula.tokens import nearest
from defint.limits import MAX_FILE_BYTES

LINES_ABOVE_HEADER = 100
_DELIMITERS = ",;\t|"


def table_rows(path: object, lines: Iterator[str]) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    header_line, delimiter, headings = _header(path, lines)
    try:
        fields = fields_of(headings)
    except InputError as error:
        raise InputError(f"{path}: line {header_line}: {error}") from None
    for number, cells in _records(path, lines, delimiter, header_line):
        if _holds_no_row(cells, fields):
            continue
        cells = _rejoined(cells, fields, delimiter)
        fault = ""
        if any(cell.strip() for cell in cells[len(fields) :]):
            fault = (
                f"the row has {len(cells)} cells but the header has {len(fields)}; "
                f"put a cell that holds {delimiter!r} in double quotes"
            )
        yield row_from(number, zip(fields, cells, strict=False), fault)


def _header(path: object, lines: Iterator[str]) -> tuple[int, str, list[str]]:
    """The first line with a cell `integrand`. What stands above it is a title."""
    seen = []
    for number, line in enumerate(islice(lines, LINES_ABOVE_HEADER), 1):
        splits = {
            mark: next(csv.reader([line], delimiter=mark, skipinitialspace=True), []) for mark in _DELIMITERS
        }
        fitting = [mark for mark, cells in splits.items() if "integrand" in map(field_of, cells)]
        if fitting:
            delimiter = max(fitting, key=lambda mark: len(splits[mark]))
            return number, delimiter, splits[delimiter]
        seen += [cell.strip() for cell in max(splits.values(), key=len)]
    if not any(seen):
        raise InputError(f"{path}: the file is empty")
    near = nearest("integrand", seen)
    advice = f"; is `{near}` meant to be it?" if near else "; the first line should name the columns"
    raise InputError(f"{path}: found no header with the column `integrand`{advice}")


def _records(
    path: object, lines: Iterator[str], delimiter: str, above: int
) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of its first line."""
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    reader = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True)
    number = above + 1
    try:
        for cells in reader:
            if ended:  # the reader looks past a line only while it is inside quotes
                raise csv.Error("a double quote here is never closed")
            yield number, cells
            number = above + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}: line {number}: {error}") from None


def _holds_no_row(cells: list[str], fields: list[str | None]) -> bool:
    """Empty, a rule of dashes, a comment, or the header again."""
    filled = [cell.strip() for cell in cells if cell.strip(" \t\n\xa0-=:")]
    if not filled or [field_of(cell) for cell in cells] == fields:
        return True
    first = cells[0].strip()
    return first.startswith("# ") or (first.startswith("#") and len(filled) == 1 and first[-1] not in "?!")


def _rejoined(cells: list[str], fields: list[str | None], delimiter: str) -> list[str]:
    """Undo the splitting of a formula such as besselj(0,t) that was typed without quotes."""
    joined: list[str] = []
    depth = 0
    for cell in cells:
        if depth > 0:
            joined[-1] += delimiter + cell
        else:
            joined.append(cell)
        if len(joined) <= len(fields) and fields[len(joined) - 1] not in ("id", None):
            depth = max(0, depth + cell.count("(") + cell.count("[") - cell.count(")") - cell.count("]"))
    return cells if depth else joined
