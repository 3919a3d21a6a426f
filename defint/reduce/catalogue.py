"""The base identities, by the shape of their series and the plainness of their result.

They are sorted by their text alone. A shelf is compiled when a search first reaches it.
"""

from __future__ import annotations

import re
from functools import cached_property

from defint.algebra.nodes import CONSTANTS, Fn
from defint.reduce.plainness import CYLINDER, SERIES, rank_of_text
from defint.reduce.templates import Shape, Template
from defint.rulebook.book import Rulebook
from defint.rulebook.rule import Rule

# A rule that leads to other series may end anywhere. It is tried after the Bessel functions and their like.
TRANSFORMATION = CYLINDER + 0.5
_INNER_LIST = re.compile(r"\[([^\[\]]*)\]")
_NAME = re.compile(r"[^\W\d]\w*\b(?!\s*\()")


class Shelf:
    def __init__(self, level: float, rules: list[Rule]) -> None:
        self.level, self._rules = level, rules

    @cached_property
    def templates(self) -> list[Template]:
        return [Template(rule) for rule in self._rules if isinstance(rule.pattern, Fn)]


class _Family:
    """The rules about series of one shape."""

    def __init__(self) -> None:
        self.of_variable: list[Rule] = []
        self.of_number: list[Rule] = []

    @cached_property
    def shelves(self) -> list[Shelf]:
        levels: dict[float, list[Rule]] = {}
        for rule in self.of_variable:
            level = rank_of_text(str(rule.fields["result"]))
            levels.setdefault(TRANSFORMATION if level >= SERIES else level, []).append(rule)
        return [Shelf(level, levels[level]) for level in sorted(levels)]

    @cached_property
    def sums(self) -> Shelf:
        return Shelf(0, self.of_number)


def _families(book: Rulebook) -> dict[Shape, _Family]:
    families: dict[Shape, _Family] = {}
    for rule in book.of_kind("reduction"):
        text = rule.fields["match"]
        if text.lstrip().startswith(("hyper(", "meijerg(")) and "role" not in rule.fields:
            lists = _INNER_LIST.findall(text)
            shape = tuple([items.rstrip(", ").count(",") + bool(items.strip()) for items in lists])
            family = families.get(shape) or families.setdefault(shape, _Family())
            has_variable = any(name not in CONSTANTS for name in _NAME.findall(text.rpartition("]")[2]))
            (family.of_variable if has_variable else family.of_number).append(rule)
    return families


def shelves_for(shape: Shape, book: Rulebook) -> list[Shelf]:
    """The identities in a free argument, the plainest first."""
    family = book.index(_families).get(shape)
    return family.shelves if family else []


def sums_for(shape: Shape, book: Rulebook) -> list[Template]:
    """The identities at one value of the argument."""
    family = book.index(_families).get(shape)
    return family.sums.templates if family else []
