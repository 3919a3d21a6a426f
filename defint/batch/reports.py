"""Write results as text, CSV, JSON Lines or JUnit XML, one row at a time."""

from __future__ import annotations

import csv
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from html import escape
from typing import Any, TextIO

from defint.batch.rows import BROKEN, FAILING, HOLDING, Result, Row

Outcomes = Iterable[tuple[Row, Result]]
_COLUMNS = "id line status value condition detail seconds integrand var from to assume expected".split()  # noqa: SIM905
# Control codes, which XML forbids and a terminal would obey.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Where a spreadsheet would start a formula: at the start of a cell, or of what it takes for one if it
# is set to split at semicolons or tabs.
_FORMULA_START = re.compile(r"""(?:^|(?<=[;\t\n]))(?=[ "]*[-+=@＝＋－＠])|^(?=[\t\n])""")


@dataclass
class Summary:
    name: str
    counts: Counter[str] = field(default_factory=Counter)
    seconds: float = 0.0

    def add(self, result: Result) -> None:
        self.counts[result.status] += 1
        self.seconds += result.seconds

    def count(self, statuses: Iterable[str]) -> int:
        return sum(self.counts[status] for status in statuses)

    def __str__(self) -> str:
        total = self.counts.total()
        parts = [f"{self.counts[name]} {name}" for name in (*HOLDING, *FAILING, *BROKEN) if self.counts[name]]
        return f"{total} row{'' if total == 1 else 's'}: {', '.join(parts)}"


def write_text(outcomes: Outcomes, summary: Summary, stream: TextIO) -> None:
    for row, result in outcomes:
        answer = result.value + (f" if {result.condition}" if result.condition else "")
        lines = [f"{row.label}: {result.status}", *filter(None, (answer, result.detail))]
        text = ": ".join(lines[:2]) + "".join(f"\n{line}" for line in lines[2:])
        stream.write(_printable(text).replace("\n", "\n    ") + "\n")


def write_csv(outcomes: Outcomes, summary: Summary, stream: TextIO) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(_COLUMNS)
    for outcome in outcomes:
        writer.writerow(_FORMULA_START.sub("'", _printable(str(cell))) for cell in _cells(*outcome))


def write_jsonl(outcomes: Outcomes, summary: Summary, stream: TextIO) -> None:
    for outcome in outcomes:
        stream.write(json.dumps(dict(zip(_COLUMNS, _cells(*outcome), strict=True))) + "\n")


def write_junit(outcomes: Outcomes, summary: Summary, stream: TextIO) -> None:
    name = _xml(summary.name)
    totals = (
        f'tests="{summary.counts.total()}" failures="{summary.count(FAILING)}" '
        f'errors="{summary.count(BROKEN)}" time="{summary.seconds:.3f}"'
    )
    stream.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites {totals}>\n')
    stream.write(f'  <testsuite name="{name}" {totals} skipped="0">\n')
    for row, result in outcomes:
        stream.write(
            f'    <testcase classname="{name}" name="{_xml(row.label)}" time="{result.seconds:.3f}">'
        )
        if result.status not in HOLDING:
            tag = "error" if result.status in BROKEN else "failure"
            cells = zip(_COLUMNS, _cells(row, result), strict=True)
            body = _xml("\n".join(f"{column}: {cell}" for column, cell in cells if cell != ""))
            stream.write(f'<{tag} type="{result.status}" message="{_xml(result.detail)}">{body}</{tag}>')
        stream.write("</testcase>\n")
    stream.write("  </testsuite>\n</testsuites>\n")


WRITERS: dict[str, Callable[[Outcomes, Summary, TextIO], None]] = {
    "text": write_text,
    "csv": write_csv,
    "jsonl": write_jsonl,
    "junit": write_junit,
}
FORMAT_OF_SUFFIX = {".txt": "text", ".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".xml": "junit"}


def _cells(row: Row, result: Result) -> list[Any]:
    outcome = result.status, result.value, result.condition, result.detail, round(result.seconds, 4)
    return [
        row.id,
        row.line,
        *outcome,
        row.integrand,
        row.var,
        row.lower,
        row.upper,
        row.assume,
        row.expected,
    ]


def _printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def _xml(text: str) -> str:
    """In ASCII, so that it is right in whatever encoding it is written."""
    return escape(_printable(text)).replace("\n", "&#10;").encode("ascii", "xmlcharrefreplace").decode()
