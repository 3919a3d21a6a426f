"""Read the rows of a batch file, one at a time. The content shows the format, not the file's name."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from itertools import chain, islice

from defint.batch.json_rows import json_array_rows, json_line_rows
from defint.batch.rows import Row
from defint.batch.table_rows import LINES_ABOVE_HEADER, table_rows
from defint.textfile import read_lines


def read_rows(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[Row]:
    """A row that cannot be read comes with its `fault`. A file that cannot be read raises InputError."""
    # A fence comes along when the rows are copied out of Markdown.
    lines = ("\n" if line.startswith("```") else line for line in read_lines(path, encoding))
    head = list(islice(lines, LINES_ABOVE_HEADER))
    start = "".join(line for line in head if not line.lstrip().startswith(("#", "//"))).lstrip()
    if re.match(r'\[\s*\{|\{[ \t]*\n\s*"', start):
        return json_array_rows(path, chain(head, lines))
    read = json_line_rows if start.startswith("{") else table_rows
    return read(path, chain(head, lines))
