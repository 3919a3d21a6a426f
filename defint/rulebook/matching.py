"""Match patterns against expressions: first the structure, then equations for the wildcards."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product

from defint.algebra.arithmetic import factors_of, mul, power
from defint.algebra.expansion import collect, separate
from defint.algebra.facts import Facts
from defint.algebra.nodes import ONE, ZERO, Add, E, Expr, Fn, Mul, Num, Sym
from defint.algebra.properties import as_int, is_integer
from defint.algebra.traversal import substitute
from defint.rulebook.arrangements import arrangements
from defint.rulebook.equations import Bindings, Equation, solve

__all__ = ["Bindings", "match", "match_integrand"]

Factor = tuple[Expr, Expr]
# Equations for the wildcards, and the constant k such that subject = k * pattern.
Fit = tuple[list[Equation], Expr]
_MAX_COPIES = 4


def match(pattern: Expr, subject: Expr) -> Iterator[Bindings]:
    """Matches of a function, or a product of functions. Parameter lists match in any order."""
    for equations in _plain(pattern, subject):
        if (bindings := solve(equations)) is not None:
            yield bindings


def _plain(pattern: Expr, subject: Expr) -> Iterator[list[Equation]]:
    if isinstance(pattern, Fn):
        if not isinstance(subject, Fn) or (pattern.name, len(pattern.args)) != (
            subject.name,
            len(subject.args),
        ):
            return
        size = len(pattern.args)
        free_order = pattern.name == "list"
        for order in arrangements((("", False),) * size, ("",) * size) if free_order else (range(size),):
            choices = [
                list(_plain(p, subject.args[j or 0])) for p, j in zip(pattern.args, order, strict=True)
            ]
            yield from ([equation for part in parts for equation in part] for parts in product(*choices))
    elif isinstance(pattern, Mul) and any(isinstance(base, Fn) for base, _ in pattern.factors):
        for equations, _ in _pair_factors(
            list(factors_of(pattern)), list(factors_of(subject)), _plain_factor
        ):
            yield equations
    else:
        yield [(pattern, subject)]


def _plain_factor(pattern: Factor, subject: Factor) -> Iterator[Fit]:
    for equations in _plain(pattern[0], subject[0]):
        yield [*equations, (pattern[1], subject[1])], ONE


def _head(base: Expr) -> str:
    return base.name if isinstance(base, (Fn, Sym)) else "+" if isinstance(base, Add) else "*"


def _pair_factors(
    wanted: list[Factor], given: list[Factor], fit: Callable[[Factor, Factor], Iterator[Fit]]
) -> Iterator[Fit]:
    """A factor with a wildcard exponent may be absent, and J**2 may stand for two factors J."""
    heads = tuple((_head(base), not isinstance(exponent, Num)) for base, exponent in wanted)
    room = Counter(head for head, may_lack in heads if not may_lack)
    room.subtract(_head(base) for base, _ in given)
    spread: list[Factor] = []
    for base, exponent in given:
        count = as_int(exponent) or 0
        copies = min(room[_head(base)], count - 1) if 1 < count <= _MAX_COPIES and isinstance(base, Fn) else 0
        if copies > 0:
            room[_head(base)] -= copies
            spread += [(base, ONE)] * copies
            exponent -= copies
        spread.append((base, exponent))
    fits: dict[tuple[int, int | None], list[Fit]] = {}
    for order in arrangements(heads, tuple(_head(base) for base, _ in spread)):
        for i, j in enumerate(order):
            if (i, j) not in fits:
                fits[i, j] = [([(wanted[i][1], ZERO)], ONE)] if j is None else list(fit(wanted[i], spread[j]))
            if not fits[i, j]:
                break
        else:
            for parts in product(*(fits[pair] for pair in enumerate(order))):
                yield [equation for part in parts for equation in part[0]], mul(*(part[1] for part in parts))


def match_integrand(
    pattern: Expr, subject: Expr, t: Sym, facts: Facts, also: Sequence[Equation] = ()
) -> Iterator[tuple[Bindings, Expr]]:
    """Matches of a product in t, each with the constant k such that subject = k * pattern.

    Wildcards stand for what is free of t. A power of t, an exponential, a term of a sum and any factor
    with a wildcard exponent may be absent. A sum under a power matches up to a positive scale.
    """
    pattern_constant, pattern = separate(pattern, t)
    constant, subject = separate(subject, t)
    for equations, scale in _Integrand(t, facts).products(pattern, subject):
        bindings = solve([*also, *equations])
        if bindings is not None and pattern.free - {t} <= bindings.keys():
            yield bindings, mul(constant, scale, 1 / substitute(pattern_constant, bindings))


@lru_cache(maxsize=4096)
def _terms(expr: Expr, t: Sym) -> tuple[tuple[Expr, Expr], ...]:
    return tuple(collect(expr, t).items())


class _Integrand:
    def __init__(self, t: Sym, facts: Facts) -> None:
        self.t, self.facts = t, facts

    def products(self, pattern: Expr, subject: Expr) -> Iterator[Fit]:
        wanted, given = dict(factors_of(pattern)), dict(factors_of(subject))
        degrees = (wanted.pop(self.t, ZERO), given.pop(self.t, ZERO))
        if isinstance(degrees[0], Num) and degrees[0] != degrees[1]:
            return
        exponents = (wanted.pop(E, ZERO), given.pop(E, ZERO))
        for equations, scale in _pair_factors(list(wanted.items()), list(given.items()), self.factor):
            for more, _ in self.sums(*exponents):
                yield [degrees, *equations, *more], scale

    def factor(self, pattern: Factor, subject: Factor) -> Iterator[Fit]:
        (wanted, wanted_power), (given, exponent) = pattern, subject
        if self.t in exponent.free or (isinstance(wanted_power, Num) and wanted_power != exponent):
            return
        if isinstance(wanted, Fn):
            fits = self.arguments(wanted, given)
        else:
            fits = self.sums(wanted, given, scalable=True)
        for equations, scale in fits:
            if scale is ONE or is_integer(exponent) or self.facts.is_positive(scale):
                yield [*equations, (wanted_power, exponent)], power(scale, exponent)

    def arguments(self, pattern: Fn, subject: Expr) -> Iterator[Fit]:
        if not isinstance(subject, Fn) or len(pattern.args) != len(subject.args):
            return
        choices = []
        for wanted, given in zip(pattern.args, subject.args, strict=True):
            if self.t in wanted.free:
                choices.append([equations for equations, _ in self.sums(wanted, given)])
            else:
                choices.append([] if self.t in given.free else list(_plain(wanted, given)))
        for parts in product(*choices):
            yield [equation for part in parts for equation in part], ONE

    def sums(self, pattern: Expr, subject: Expr, scalable: bool = False) -> Iterator[Fit]:
        wanted, given = _terms(pattern, self.t), _terms(subject, self.t)
        heads = tuple(("1" if part is ONE else "t", not isinstance(c, Num)) for part, c in wanted)
        given_heads = ["1" if part is ONE else "t" for part, _ in given]
        for order in arrangements(heads, tuple(given_heads)):
            choices: list[list[Fit]] = [
                [([], ZERO)] if j is None else list(self._term(wanted[i][0], *given[j]))
                for i, j in enumerate(order)
            ]
            for parts in product(*choices):
                pairs = [(c, part[1]) for (_, c), part in zip(wanted, parts, strict=True)]
                scale = (
                    next((value / c for c, value in pairs if isinstance(c, Num)), ONE) if scalable else ONE
                )
                equations = [equation for part in parts for equation in part[0]]
                yield [*equations, *((c, value / scale) for c, value in pairs)], scale

    def _term(self, wanted: Expr, given: Expr, coefficient: Expr) -> Iterator[Fit]:
        for equations, scale in self.products(wanted, given) if wanted != given else [([], ONE)]:
            yield equations, coefficient * scale
