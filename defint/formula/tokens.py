"""Split a formula into numbers, names and operators, and point at a place in it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple
from unicodedata import normalize

from defint.errors import InputError, TooLargeError
from defint.limits import MAX_NODES, MAX_TEXT_LENGTH

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789-")
# One character for one, so that columns stay true.
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("×·⋅∗∙", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", " ")
    | {"µ": "μ", "ˆ": "^"}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_SPELLINGS = {"^": "**", "=": "==", "≠": "!=", "≥": ">=", "≤": "<=", "&": "and", "|": "or", "~": "not"}
_SPELLINGS |= {word: word for word in ("and", "or", "not")}
_CONSTANTS = {"π": "pi", "∞": "oo"}
_TOKEN = re.compile(
    rf"""(?P<name>[^\W\d_{_RAISED}](?:[^\W{_RAISED}]|[\u0300-\u036f])*|∞)
       | (?P<operator>\*\*|[<>=!]=|[-+*/^()\[\],<>=≠≥≤&|~])
       | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
       | (?P<raised>[{_RAISED}]+)
       | (?P<other>\S)""",
    re.VERBOSE,
)
_ADVICE = {
    "!": "write factorial(n)",
    "√": "write sqrt(x)",
    "_": "a name starts with a letter",
    "\\": "write the formula as in SymPy, not in LaTeX",
    "%": "write pi, E and I without it",
    "{": "use round brackets, or square ones for a list",
    ";": "separate arguments with commas",
}
_EXCERPT = 36


class Token(NamedTuple):
    kind: str  # "name", "number", "end", or the operator in its standard spelling
    text: str
    column: int


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_TEXT_LENGTH:
        raise TooLargeError(f"the formula has {len(text):,} characters; the limit is {MAX_TEXT_LENGTH:,}")
    tokens = []
    for found in _TOKEN.finditer(text if text.isascii() else text.translate(_TYPOGRAPHY)):
        kind, word, column = found.lastgroup, found.group(), found.start()
        if kind == "operator" or word in _SPELLINGS:
            tokens.append(Token(_SPELLINGS.get(word, word), word, column))
        elif kind in ("name", "number"):
            word = word if word.isascii() else normalize("NFC", _CONSTANTS.get(word, word))
            tokens.append(Token(kind, word, column))
        elif kind == "raised" and re.fullmatch(r"-?\d+", exponent := word.translate(_LOWERED)):
            tokens += [Token("**", word, column), Token("number", exponent, column)]
        else:
            advice = f"; {_ADVICE[word]}" if word in _ADVICE else ""
            shown = f"`{word}`" if word.isprintable() else ascii(word)
            raise InputError(at_place(f"{shown} has no meaning in a formula{advice}", text, column))
    if sum(token.kind not in "()[]," for token in tokens) > MAX_NODES:
        raise TooLargeError(f"the formula has more than {MAX_NODES:,} numbers, names and operations")
    return [*tokens, Token("end", "", len(text.rstrip()))]


def at_place(cause: str, text: str, column: int) -> str:
    """A message of three lines: the cause, the formula, and a caret under the 0-based `column`."""
    start, stop = max(0, column - _EXCERPT), column + _EXCERPT
    lead = "..." if start else ""
    excerpt = "".join(letter if letter.isprintable() else " " for letter in text[start:stop])
    excerpt = lead + excerpt + ("..." if stop < len(text) else "")
    return f"column {column + 1}: {cause}\n  {excerpt}\n  {' ' * (len(lead) + column - start)}^"


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that `word` most likely misspells."""
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in sorted(known)}
    near = get_close_matches(word.lower()[:100], by_lower_case, n=1)
    return by_lower_case[near[0]] if near else None


def unknown_function(name: str, known: Iterable[str]) -> str:
    """The cause to report for a call of `name`."""
    if len(name) == 1:
        return f"unknown function `{name}`; for a product, write `{name}*(...)`"
    near = nearest(name, known)
    return f"unknown function `{name}`" + (f"; did you mean `{near}`?" if near else "")
