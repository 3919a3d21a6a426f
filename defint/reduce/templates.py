"""Match the parameters of a base identity up to integer shifts.

A pattern's parameters are linear in its wildcards. Some of them, the pivots, fix the wildcards; the others
must then differ from the subject's by integers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import chain, combinations, permutations, product
from math import lcm
from operator import mul as times
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat

from defint.algebra.arithmetic import add, lift, split_coefficient, terms_of
from defint.algebra.calls import items_of
from defint.algebra.expansion import as_monomial
from defint.algebra.nodes import ONE, Expr, Fn, Num, Sym
from defint.algebra.properties import as_int
from defint.reduce.series import Series
from defint.rulebook.book import Rulebook
from defint.rulebook.formulas import wildcard
from defint.rulebook.matching import Bindings
from defint.rulebook.rule import Rule

# z**c * G is G with c added to all its parameters, so every G pattern has this wildcard too.
COMMON_SHIFT = wildcard("common shift")
Shape = tuple[int, ...]
_UNIT = 2520**2  # a multiple of every denominator that a template may hold
_INNER_LIST = re.compile(r"\[([^\[\]]*)\]")


class Template:
    """A rule with linear parameters, whose argument is a number or `scale * variable**degree`."""

    def __init__(self, rule: Rule) -> None:
        pattern = rule.pattern
        assert isinstance(pattern, Fn)
        self.rule, self.argument = rule, pattern.args[-1]
        self.shape = tuple(len(items_of(group)) for group in pattern.args[:-1])
        self.forms = [x for group in pattern.args[:-1] for x in items_of(group)]
        if pattern.name == "meijerg":
            self.forms = [x + COMMON_SHIFT for x in self.forms]
        self.wildcards = sorted({name for x in self.forms for name in x.free})
        self.variable = min(self.argument.free, default=None)
        monomial = self.variable and as_monomial(self.argument, self.variable)
        self.scale, self.degree = (monomial[0], as_int(monomial[1]) or 0) if monomial else (ONE, 0)
        plain_argument = self.variable is None or (self.degree > 0 and not self.scale.free)
        self.is_linear = plain_argument and self.variable not in self.wildcards and self._compile()

    def _compile(self) -> bool:
        rows: list[list[Fraction]] = []
        for form in self.forms:
            shares = {part: c.fraction for c, part in map(split_coefficient, terms_of(form))}
            rows.append([shares.pop(name, Fraction()) for name in (*self.wildcards, ONE)])
            if shares:
                return False
        self._constants = [row.pop() for row in rows]
        self._pivots, self._inverse = _pivots(rows, len(self.wildcards))
        if len(self._pivots) < len(self.wildcards):
            return False
        ties = [[sum(map(times, row, column)) for column in zip(*self._inverse, strict=True)] for row in rows]
        self._denominator = lcm(*(x.denominator for row in ties for x in row))
        self._ties = [[int(x * self._denominator) for x in row] for row in ties]
        fixed = [self._constants[i] for i in self._pivots]
        offsets = [
            (c - sum(map(times, row, fixed))) * _UNIT for c, row in zip(self._constants, ties, strict=True)
        ]
        self._checks = [(j, self._ties[j], int(x)) for j, x in enumerate(offsets) if j not in self._pivots]
        return _UNIT % self._denominator == 0 and all(x.denominator == 1 for x in offsets)

    def shift_to(self, codes: Sequence[int], scale: int) -> tuple[int, ...] | None:
        """Some shift that leads from an instance to the encoded parameters."""
        unit, fixed = scale * _UNIT, [codes[i] for i in self._pivots]
        rests = [0] * len(codes)
        for j, tie, offset in self._checks:
            rests[j] = rest = codes[j] - offset * scale - sum(map(times, tie, fixed)) // self._denominator
            if abs(rest) > unit << 20 or rest * self._denominator % unit:
                return None
        for move in product(range(self._denominator), repeat=len(fixed)):
            pairs = zip(rests, self._ties, strict=True)
            shift = [rest + sum(map(times, tie, move)) * unit // self._denominator for rest, tie in pairs]
            if not any(k % unit for k in shift):
                return tuple(k // unit for k in shift)
        return None

    @cached_property
    def moves(self) -> list[tuple[int, ...]]:
        """The shortest shifts that lead from one instance to another."""
        reach = range(-self._denominator, self._denominator + 1)
        steps = [m for m in product(reach, repeat=len(self._pivots)) if 0 < sum(map(bool, m)) <= 3]
        moves = [[sum(map(times, tie, step)) for tie in self._ties] for step in steps]
        return [
            tuple(k // self._denominator for k in m)
            for m in moves
            if not any(k % self._denominator for k in m)
        ]

    def cost(self, shift: Sequence[int]) -> int:
        """An inverse step costs more than a direct one, since it brings a denominator."""
        split, direct = sum(self.shape[: len(self.shape) // 2]), 1 if len(self.shape) == 2 else -1
        return 2 * sum(map(abs, shift)) + sum(
            abs(k) for i, k in enumerate(shift) if (k * direct > 0) != (i < split)
        )

    def neighbours(self, shift: Sequence[int]) -> list[tuple[int, ...]]:
        return sorted((tuple(map(sum, zip(shift, move, strict=True))) for move in self.moves), key=self.cost)

    def shortest(self, shift: tuple[int, ...]) -> tuple[int, ...]:
        while any(shift) and self.moves and self.cost(best := self.neighbours(shift)[0]) < self.cost(shift):
            shift = best
        return shift

    def bindings(self, parameters: Sequence[Expr]) -> Bindings:
        fixed = [parameters[i] - lift(self._constants[i]) for i in self._pivots]
        values = [add(*(x * lift(c) for x, c in zip(fixed, row, strict=True) if c)) for row in self._inverse]
        return dict(zip(self.wildcards, values, strict=True))


class Placement(NamedTuple):
    """The subject's parameters, in the pattern's order, are an instance's plus `shift`."""

    template: Template
    parameters: tuple[Expr, ...]
    shift: tuple[int, ...]

    def base(self, z: Expr, lowered_by: Expr | int = 0) -> Series:
        items = (x - k - lowered_by for x, k in zip(self.parameters, self.shift, strict=True))
        return Series(tuple(tuple(next(items) for _ in range(size)) for size in self.template.shape), z)

    def bindings(self) -> dict[Sym, Expr]:
        return self.template.bindings([x - k for x, k in zip(self.parameters, self.shift, strict=True)])

    def neighbours(self) -> list[Placement]:
        return [self._replace(shift=shift) for shift in self.template.neighbours(self.shift)]


def _pivots(rows: list[list[Fraction]], count: int) -> tuple[tuple[int, ...], list[list[Fraction]]]:
    """Rows and their inverse matrix. The smallest determinant makes the others integer combinations."""

    def matrix(chosen: tuple[int, ...]) -> Any:
        return fmpq_mat(count, count, [fmpq(x.numerator, x.denominator) for i in chosen for x in rows[i]])

    choices = combinations([i for i, row in enumerate(rows) if any(row)], count)
    sizes = [(abs(size), chosen) for chosen in choices if (size := matrix(chosen).det())]
    if not count or not sizes:
        return (), []
    chosen = min(sizes)[1]
    return chosen, [[Fraction(int(x.p), int(x.q)) for x in row] for row in matrix(chosen).inv().tolist()]


def _encoded(parameters: Sequence[Expr]) -> tuple[list[int], int]:
    """Linear forms as integers, with a wide field of bits for each symbol; and their common denominator."""
    forms = [[split_coefficient(term) for term in terms_of(x)] for x in parameters]
    numbers: list[Num] = [c for form in forms for c, _ in form]
    scale = lcm(*(c.q for c in numbers))
    width = 80 + scale.bit_length() + max((c.p.bit_length() for c in numbers), default=0)
    places: dict[Expr, int] = {ONE: 0}
    return [
        sum(c.p * (scale // c.q) * _UNIT << width * places.setdefault(part, len(places)) for c, part in form)
        for form in forms
    ], scale


@cache
def _orders(shape: Shape) -> list[tuple[int, ...]]:
    starts = [sum(shape[:i]) for i in range(len(shape))]
    choices = (permutations(range(start, start + size)) for start, size in zip(starts, shape, strict=True))
    return [tuple(chain(*parts)) for parts in product(*choices)]


class _Index:
    """The base identities by the lengths of their parameter lists, compiled when first needed."""

    def __init__(self, book: Rulebook) -> None:
        self._rules: dict[Shape, list[Rule]] = {}
        self._templates: dict[Shape, list[Template]] = {}
        for rule in book.of_kind("reduction"):
            if rule.called[:1] in (("hyper",), ("meijerg",)) and "role" not in rule.fields:
                lists = _INNER_LIST.findall(rule.fields["match"])
                shape = tuple(sum(bool(item.strip()) for item in text.split(",")) for text in lists)
                self._rules.setdefault(shape, []).append(rule)

    def templates(self, shape: Shape) -> list[Template]:
        if shape in self._rules and shape not in self._templates:
            self._templates[shape] = [Template(r) for r in self._rules[shape] if isinstance(r.pattern, Fn)]
        return self._templates.get(shape, [])


def templates_for(series: Series, book: Rulebook) -> list[Template]:
    return book.index(_Index).templates(tuple(map(len, series.groups)))


def placements(series: Series, templates: Sequence[Template]) -> Iterator[Placement]:
    """Every way in which `series` is an associate of an instance, each with its shortest shift."""
    if not templates:
        return
    parameters = series.parameters
    codes, scale = _encoded(parameters)
    orders = {tuple(codes[i] for i in order): order for order in _orders(templates[0].shape)}
    for template in templates:
        for ordered, order in orders.items():
            shift = template.shift_to(ordered, scale)
            if shift is not None and max(map(abs, shift), default=0) <= 64 * series.max_shift:
                shift = template.shortest(shift)
                if max(map(abs, shift), default=0) <= series.max_shift:
                    yield Placement(template, tuple(parameters[i] for i in order), shift)
