"""From named cells to a Row: the spellings of the columns, and what spreadsheets do to cells."""

from __future__ import annotations

import re
from collections.abc import Iterable
from difflib import get_close_matches

from defint.batch.rows import Row
from defint.errors import InputError

_SPELLINGS = {
    "id": "id",
    "integrand": "integrand",
    "var": "var variable",
    "lower": "from lower lo lowerlimit",
    "upper": "to upper hi upperlimit",
    "assume": "assume assumption assumptions",
    "expected": "expected expect expectedvalue expectedresult",
}
_FIELDS = {spelling: field for field, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_NUMERIC = ("lower", "upper", "expected")
_PLACEHOLDERS = ("na", "null", "none", "-", "–", "—", "\\n")
_PADDING = " \t\r\n\xa0\u202f\u200b\ufeff"
_SPREADSHEET_ERROR = re.compile(r"#(NAME\?|VALUE!|REF!|DIV/0!|NUM!|N/A|ERROR!)|Err:\d+")
_DATE = re.compile(
    r"\d{1,2}[-. ](Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)|\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{4}"
)
_DECIMAL_COMMA = re.compile(r"[-+−]?\d+,\d+([eE][-+]?\d+)?")
_MAYBE_NEGATIVE = re.compile(r"\([\d.,]+\)")  # as accountants write it
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2},\d{3}")


def field_of(heading: str) -> str | None:
    """The field of Row that a column fills, or None for a column of the user's own."""
    return _FIELDS.get(_plain(heading))


def fields_of(headings: Iterable[str]) -> list[str | None]:
    """`field_of` each. A column that is misspelt or stands twice is an error, as it would go unread."""
    headings = list(headings)
    fields = [field_of(heading) for heading in headings]
    for heading, field in zip(headings, fields, strict=True):
        if field and fields.count(field) > 1:
            raise InputError(f"two columns stand for `{heading.strip()}`; remove or rename one")
        if not field:
            missing = [spelling for spelling, meant in _FIELDS.items() if meant not in fields]
            shuffled = [spelling for spelling in missing if sorted(spelling) == sorted(_plain(heading))]
            longer = [spelling for spelling in missing if len(spelling) > 4]
            for near in shuffled or get_close_matches(_plain(heading)[:40], longer, n=1, cutoff=0.82):
                raise InputError(
                    f"unknown column `{heading.strip()}`; did you mean `{near}`? If not, rename it"
                )
    return fields


def row_from(line: int, cells: Iterable[tuple[str | None, str]], fault: str = "") -> Row:
    values = {}
    for field, cell in cells:
        if field:
            values[field] = text = _unwrapped(cell, field)
            try:
                values[field] = text if field == "id" else _as_formula(text, field)
            except InputError as error:
                fault = fault or str(error)
    fault = fault or _unclear_not_applicable(values)
    if not values.get("integrand"):
        fault = fault or "the integrand is missing"
    return Row(line, **values, fault=fault)


def _unclear_not_applicable(values: dict[str, str]) -> str:
    """n/a is a quotient only in a row that has these symbols."""
    for field, text in values.items():
        if field != "id" and text.casefold() == "n/a":
            names = re.findall(r"\w+", values.get("integrand", ""))
            if not (text[0] in names and text[2] in names):
                return f"`{text}` is ambiguous: leave the cell empty, or write the quotient in brackets"
    return ""


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _unwrapped(cell: str, field: str) -> str:
    """Without padding, and without the marks that keep a spreadsheet from computing a cell."""
    text = cell.strip(_PADDING)
    if found := re.fullmatch(r'="(.*)"', text) or re.fullmatch(r"'(.*)'", text):
        return found[1]
    return re.sub(r"^'(?=[-+=@])" if field == "id" else r"^'?=?", "", text)


def _as_formula(text: str, field: str) -> str:
    if _SPREADSHEET_ERROR.fullmatch(text) or _DATE.fullmatch(text):
        raise InputError(
            f"a spreadsheet has turned a cell into `{text}`; format the column as text and retype it"
        )
    if text.casefold() in _PLACEHOLDERS:
        return ""
    if field in _NUMERIC and _MAYBE_NEGATIVE.fullmatch(text):
        raise InputError(f"`{text}` is ambiguous: write {text[1:-1]} or -{text[1:-1]}")
    if field in _NUMERIC and _MAYBE_THOUSANDS.fullmatch(text):
        raise InputError(f"`{text}` is ambiguous: write {text.replace(',', '.')} or {text.replace(',', '')}")
    return text.replace(",", ".") if field in _NUMERIC and _DECIMAL_COMMA.fullmatch(text) else text
