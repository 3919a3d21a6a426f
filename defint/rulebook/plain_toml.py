"""A quick path for TOML that holds only `key = "text"` lines, as rule files mostly do.

tomllib would take most of the command's start-up time. It still reads whatever is not this plain.
"""

from __future__ import annotations

import re
from typing import Any

_TEXT = r'"[^"\\\x00-\x1f\x7f]*"'
_LINE = re.compile(
    rf"(?:([a-z_]+) = (?:({_TEXT})|\[({_TEXT}(?:, {_TEXT})*)\]|(true|false|[1-9]))"
    r"|(\[\[rule\]\])|#[^\x00-\x1f\x7f]*)?"
)
_CONTINUED = re.compile(r'^([a-z_]+) = """((?:[^"\\\n]|\\\n)*)"""$', re.MULTILINE)
_BREAK = re.compile(r"\\\n *")
_ITEM = re.compile('"([^"]*)"')


def read_plain_toml(text: str) -> dict[str, Any] | None:
    """What tomllib would give, or None."""
    rules: list[dict[str, Any]] = []
    table: dict[str, Any] = {}
    document = table
    if '"""' in text:
        text = _CONTINUED.sub(lambda found: f'{found[1]} = "{_BREAK.sub("", found[2])}"', text)
    for line in filter(None, text.split("\n")):
        if (found := _LINE.fullmatch(line)) is None:
            return None
        key, quoted, items, word, header = found.groups()
        if header:
            rules.append(table := {})
        elif key in table or key == "rule":
            return None
        elif quoted:
            table[key] = quoted[1:-1]
        elif items:
            table[key] = _ITEM.findall(items)
        elif word:
            table[key] = int(word) if word.isdigit() else word == "true"
    return document | {"rule": rules} if rules else None
