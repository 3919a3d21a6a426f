"""Match the parameters of a base identity up to integer shifts.

A pattern's parameters are linear in its wildcards. Some of them, the pivots, fix the wildcards; the others
must then differ from the subject's by integers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import chain, combinations, permutations, product
from math import lcm
from operator import add as plus
from operator import mul as times
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat

from defint.algebra.arithmetic import add, scale, split_coefficient, terms_of
from defint.algebra.calls import items_of
from defint.algebra.expansion import as_monomial
from defint.algebra.nodes import ONE, Expr, Fn, Num, Sym, number
from defint.algebra.properties import as_int
from defint.reduce.series import Series
from defint.rulebook.formulas import wildcard
from defint.rulebook.matching import Bindings
from defint.rulebook.rule import Rule

# z**c * G is G with c added to all its parameters, so every G pattern has this wildcard too.
COMMON_SHIFT = wildcard("common shift")
Shape = tuple[int, ...]
_UNIT = 2520**2  # a multiple of every denominator that a template may hold
_FAR = 1 << 14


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
        # Sparse rows: each is `denominator` times a parameter's distance from its place in an instance.
        self._checks = [
            (j, [(i, -k) for i, k in zip(self._pivots, self._ties[j], strict=True) if k], int(x))
            for j, x in enumerate(offsets)
            if j not in self._pivots
        ]
        return _UNIT % self._denominator == 0 and all(x.denominator == 1 for x in offsets)

    def shift_to(self, codes: Sequence[int], common: int) -> tuple[int, ...] | None:
        """Some shift that leads from an instance to the encoded parameters."""
        unit, denominator = common * _UNIT, self._denominator
        rests = [0] * len(codes)
        for j, tie, offset in self._checks:
            rest = (codes[j] - offset * common) * denominator
            for i, k in tie:
                rest += k * codes[i]
            if rest % unit or abs(rest := rest // unit) > _FAR:
                return None
            rests[j] = rest
        for move in self._cosets:
            shift = [rest + k for rest, k in zip(rests, move, strict=True)]
            if denominator == 1 or not any(k % denominator for k in shift):
                return tuple([k // denominator for k in shift])
        return None

    @cached_property
    def _cosets(self) -> list[list[int]]:
        steps = product(range(self._denominator), repeat=len(self._pivots))
        return [[sum(map(times, tie, step)) for tie in self._ties] for step in steps]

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

    @cached_property
    def _step_costs(self) -> list[tuple[int, int]]:
        """Of lowering and of raising each parameter. An inverse step brings a denominator, and costs more.

        Raising a lower parameter is the dearest: the base then has poles that the series lacks.
        """
        split = sum(self.shape[: len(self.shape) // 2])
        early, late = ((30, 20), (20, 31)) if len(self.shape) == 2 else ((20, 30), (30, 20))
        return [early if i < split else late for i in range(len(self.forms))]

    def cost(self, shift: Iterable[int]) -> int:
        return sum([abs(k) * costs[k > 0] for k, costs in zip(shift, self._step_costs, strict=True) if k])

    def neighbours(self, shift: Sequence[int]) -> list[tuple[int, ...]]:
        return sorted([tuple(map(plus, shift, move)) for move in self.moves], key=self.cost)

    @cached_property
    def _solution(self) -> list[tuple[Sym, list[tuple[int, Num]], Num]]:
        """Each wildcard as a combination of the pivots, and a constant."""
        solution = []
        for name, row in zip(self.wildcards, self._inverse, strict=True):
            shares = [(i, c) for i, c in zip(self._pivots, row, strict=True) if c]
            constant = -sum((c * self._constants[i] for i, c in shares), Fraction())
            solution.append((name, [(i, _number(c)) for i, c in shares], _number(constant)))
        return solution

    def bindings(self, parameters: Sequence[Expr]) -> Bindings:
        return {
            name: add(constant, *[scale(c, parameters[i]) for i, c in shares])
            for name, shares, constant in self._solution
        }


def _number(value: Fraction) -> Num:
    return number(value.numerator, value.denominator)


@lru_cache(maxsize=2048)
def _shortest(template: Template, shift: tuple[int, ...]) -> tuple[int, ...]:
    while any(shift) and template.moves:
        if template.cost(best := template.neighbours(shift)[0]) >= template.cost(shift):
            break
        shift = best
    return shift


class Placement(NamedTuple):
    """The subject's parameters, in the pattern's order, are an instance's plus `shift`."""

    template: Template
    parameters: tuple[Expr, ...]
    shift: tuple[int, ...]

    def base(self, z: Expr, lowered_by: Expr | int = 0) -> Series:
        items = (x - k - lowered_by for x, k in zip(self.parameters, self.shift, strict=True))
        return Series(tuple(tuple(next(items) for _ in range(size)) for size in self.template.shape), z)

    def bindings(self) -> dict[Sym, Expr]:
        pairs = zip(self.parameters, self.shift, strict=True)
        return self.template.bindings([x - k if k else x for x, k in pairs])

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
    common = lcm(*(c.q for c in numbers))
    width = 80 + common.bit_length() + max((c.p.bit_length() for c in numbers), default=0)
    places: dict[Expr, int] = {ONE: 0}
    return [
        sum(c.p * (common // c.q) * _UNIT << width * places.setdefault(part, len(places)) for c, part in form)
        for form in forms
    ], common


@cache
def _orders(shape: Shape) -> list[tuple[int, ...]]:
    starts = [sum(shape[:i]) for i in range(len(shape))]
    choices = (permutations(range(start, start + size)) for start, size in zip(starts, shape, strict=True))
    return [tuple(chain(*parts)) for parts in product(*choices)]


class Subject:
    """A series' parameters in every order, to be held against templates."""

    def __init__(self, series: Series) -> None:
        self._parameters, self._reach = series.parameters, series.max_shift
        codes, self._common = _encoded(self._parameters)
        self._orders = {tuple([codes[i] for i in order]): order for order in _orders(series.shape)}

    def placements(self, template: Template) -> Iterator[Placement]:
        """Every way in which the series is an associate of an instance, each with its shortest shift."""
        for ordered, order in self._orders.items():
            shift = template.shift_to(ordered, self._common)
            if shift is not None and max(map(abs, shift), default=0) <= 64 * self._reach:
                shift = _shortest(template, shift)
                if max(map(abs, shift), default=0) <= self._reach:
                    yield Placement(template, tuple([self._parameters[i] for i in order]), shift)
