"""Seeded points that satisfy a condition and their symbols' assumptions."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import count
from typing import Any

from defint.algebra import directions
from defint.algebra.nodes import Sym
from defint.algebra.properties import where
from defint.deadline import checkpoint
from defint.numeric.evaluate import is_true
from defint.numeric.trees import Tree, bind, difference, exact, name_of, symbols_in, tree_of

# The values are binary fractions, so that sums of them are exact and ties are true ties.
Point = dict[Any, complex]
STYLES = ("positive", "complex", "real", "special")
_STEPS, _MISSES = 120, 8


def sample_points(
    symbols: Iterable[Any],
    condition: Any = True,
    seed: int | str = 0,
    *,
    margin: float = 0.0,
    size: float = 3.0,
    styles: tuple[str, ...] = STYLES,
) -> Iterator[Point]:
    """Different points, for as long as new ones are found. The styles take turns.

    A style is what the values are wherever they are free to be: "positive", "complex", "real" of either
    sign, or "special": integers, halves, imaginary numbers and ties. With "mixed", each value has a style
    of its own. Values reach about `size`. Inequalities hold by `margin` where that is possible.
    """
    tree = tree_of(condition)
    names = sorted(dict.fromkeys([*symbols, *symbols_in(tree)]), key=name_of)
    search = _Search(names, random.Random(seed), size)
    goals = [_with_margin(tree, Fraction(margin)), tree] if margin else [tree]
    seen, misses = set(), 0
    for turn in count():
        point = search.find(goals[0], styles[turn % len(styles)])
        if point is not None and (key := tuple(point.values())) not in seen:
            seen.add(key)
            misses = 0
            yield point
        elif point is None and len(goals) > 1 and not seen and turn >= 1:
            del goals[0]
        elif (misses := misses + 1) >= _MISSES or not names:
            return


def show_number(value: complex, digits: int = 12) -> str:
    real, imaginary = (f"{part + 0.0:.{digits}g}" for part in (value.real, abs(value.imag)))
    if abs(value.imag) <= 1e-14 * abs(value.real):
        return real
    sign = "-" if value.imag < 0 else "+"
    return f"{real} {sign} {imaginary}*I" if value.real else f"{sign.strip('+')}{imaginary}*I"


def show_point(point: Point) -> str:
    return ", ".join(f"{name_of(symbol)} = {show_number(value)}" for symbol, value in point.items())


def _with_margin(condition: Tree, margin: Fraction) -> Tree:
    if condition.name in ("and", "or"):
        return Tree(condition.name, tuple(_with_margin(part, margin) for part in condition.args))
    if condition.name not in ("gt", "ge"):
        return condition
    inside = Tree("gt", (difference(condition.args[0], exact(margin)),))
    return inside if condition.name == "gt" else Tree("or", (inside, inside, Tree("eq", condition.args)))


def _sign(x: float) -> int:
    return (x > 0) - (x < 0)


def _allows(symbol: Any, value: complex) -> bool:
    whole = not value.imag and value.real.is_integer()
    if isinstance(symbol, Sym):
        return bool(where(symbol) & _region(value)) and (whole or not symbol.integer)
    real = not value.imag
    facts = {
        "real": real,
        "positive": real and value.real > 0,
        "negative": real and value.real < 0,
        "zero": not value,
        "imaginary": not real and not value.real,
        "integer": whole,
        "even": whole and value.real % 2 == 0,
        "odd": whole and value.real % 2 == 1,
        "prime": value in (2, 3, 5, 7, 11, 13),
    }
    stated = symbol.assumptions0
    return all(stated.get(name, truth) == truth for name, truth in facts.items())


def _region(value: complex) -> int:
    return directions.of_signs(_sign(value.real), _sign(value.imag))


class _Search:
    """A random walk: it redraws, or solves for, one symbol of a part of the condition that fails."""

    def __init__(self, symbols: list[Any], generator: random.Random, size: float) -> None:
        self.symbols, self.random, self.size = symbols, generator, size

    def find(self, condition: Tree, style: str) -> Point | None:
        point: Point = {}
        for symbol in self.symbols:
            point[symbol] = self._draw(symbol, style, self.size, point)
        goals: list[tuple[Tree, list[Any]]] = []
        for step in range(_STEPS):
            checkpoint()
            if step % 30 == 0:
                goals = [(goal, symbols_in(goal)) for goal in self._one_way(condition)]
            values = {symbol: tree_of(value) for symbol, value in point.items()}
            self.random.shuffle(goals)
            failed = next((goal for goal in goals if not is_true(bind(goal[0], values))), None)
            if failed is None:
                return point if all(_allows(*pair) for pair in point.items()) else None
            if failed[1]:
                symbol = self.random.choice(failed[1])
                value = self._solve(failed[0], symbol, values)
                if value is None or not _allows(symbol, value):
                    loose = self.random.choice(STYLES) if self.random.random() < 0.2 + step / 50 else style
                    size = self.size * self.random.choice((1, 1, 0.3) if step < 40 else (1, 0.3, 0.05, 3, 20))
                    value = self._draw(symbol, loose, size, point)
                point[symbol] = value
        return None

    def _one_way(self, condition: Tree) -> list[Tree]:
        """Simple conditions that together imply it. Each alternative of an "or" gets its chance."""
        if condition.name == "or":
            return self._one_way(self.random.choice(condition.args))
        if condition.name == "and":
            return [goal for part in condition.args for goal in self._one_way(part)]
        return [condition]

    def _solve(self, goal: Tree, symbol: Any, values: dict[Any, Tree]) -> complex | None:
        """A value that meets a goal which is linear in the symbol, or None."""
        if goal.name not in ("eq", "integer", "gt", "ge"):
            return None
        ends = [bind(goal.args[0], values | {symbol: exact(x)}) for x in (0, 1)]
        if any(end.name != "number" for end in ends) or ends[0] == ends[1]:
            return None
        at_zero, at_one = (complex(*end.args) for end in ends)
        if goal.name in ("gt", "ge"):
            # Only an imaginary part that other symbols bring in needs solving; chance does the rest.
            if not at_zero.imag or self.random.random() < 0.7:
                return None
            target = self._real(self.size)
        else:
            target = 0 if goal.name == "eq" else self.random.randint(-3, 4)
        value = (target - at_zero) / (at_one - at_zero)
        return value if abs(value) < 1e4 and (value * 2**20).real.is_integer() else None

    def _real(self, size: float) -> float:
        top = max(round(128 * size), 2)
        return (2 * self.random.randrange(top // 12, top) + 1) / 256

    def _draw(self, symbol: Any, style: str, size: float, point: Point) -> complex:
        value = 0j
        for attempt in range(200):
            value = self._value(style if attempt < 4 else self.random.choice(STYLES), size, point)
            if _allows(symbol, value):
                break
        return value

    def _value(self, style: str, size: float, point: Point) -> complex:
        choice, top = self.random.choice, max(round(size), 1)
        sign = choice((1, -1))
        if style == "mixed":
            style = choice(STYLES)
        if style == "positive":
            return complex(self._real(size))
        if style == "real":
            return complex(sign * self._real(size * choice((1, 1 / 3))))
        if style == "complex":
            size *= choice((1, 1, 1 / 3))
            return complex(sign * self._real(size), choice((1, -1)) * self._real(size / 2))
        other = choice(list(point.values()) or [1])
        whole = self.random.randint(-top, top + 1)
        options = (whole, whole, abs(whole), whole + 0.5, other, sign * other + choice((0, 1, -1, 0.5)))
        return complex(choice((*options, 1j * sign * self._real(size), self._real(size))))
