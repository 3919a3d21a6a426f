"""The search for a short form. A move proposes equal expressions; the shortest, once collected, is kept."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from defint.algebra.arithmetic import add, split_coefficient
from defint.algebra.facts import Facts
from defint.algebra.nodes import ONE, Add, Expr, Fn, I, Mul, Num, Singular
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.algebra.size import shortest, size
from defint.algebra.traversal import functions_in, replace
from defint.context import Context
from defint.errors import TooLargeError
from defint.reduce.tidy.branches import by_branches
from defint.reduce.tidy.gammas import gamma_moves
from defint.reduce.tidy.logarithms import arctangent_moves, logarithm_moves
from defint.reduce.tidy.normal import Normaliser
from defint.reduce.tidy.real_forms import Splitter
from defint.reduce.tidy.regular import regular
from defint.reduce.tidy.surds import surd_moves
from defint.reduce.tidy.terms import calls_among, count_parts, distributed, is_rational, mentions, powers_of
from defint.reduce.tidy.trigonometric import circular_moves, exponential_moves

Move = Callable[[Expr, Facts], Iterator[Expr]]
_MAX_ROUNDS = 4
# Longer expressions are only collected.
_MAX_SEARCHED_SIZE = 600
_MAX_FACTORED_SIZE = 120
_MAX_HIDDEN_ZERO = 80
# A form without I wins unless it is this many times longer.
_WORTH_OF_REAL_FORM = 4
# A rule that adds more than this is tried only if it brings in no new special function.
_SMALL_GROWTH = 9
_COST_OF_FUNCTION = 4
_ELEMENTARY = frozenset(("sin", "cos", "sinh", "cosh", "log", "gamma"))
_COSTS = dict.fromkeys(_ELEMENTARY, 0) | dict.fromkeys(("hyper", "whitm", "meijerg"), 3 * _COST_OF_FUNCTION)
_MAX_STEPPED_SIZE = 100


def tidy(expr: Expr, context: Context) -> Expr:
    """A short form of `expr`, equal to it wherever the facts of the context hold."""
    try:
        return by_branches(expr, context, lambda value, own: _Search(own).run(value))
    except (Singular, TooLargeError):
        return expr


def _product_moves(expr: Expr, facts: Facts) -> Iterator[Expr]:
    """Products of sums multiplied out, and sums factored with functions as the unknowns."""
    sums = {b: e for b, e in powers_of(expr).items() if isinstance(b, Add) and not is_rational(b)}
    if not sums or size(expr) > _MAX_FACTORED_SIZE:
        return
    is_product = len(sums) > 1 or any(as_int(e) not in (1, None) for e in sums.values())
    if is_product:
        yield add(*distributed(expr))
    terms = [term for total in sums for term in distributed(total)]
    if any(count < 0 and f.free for term in terms for f, count in calls_among(term, "gamma")):
        return  # one fraction would have poles that the terms lack
    if is_product or any(e is ONE and _may_factor(b) for b, e in sums.items()):
        whole = factor(add(*distributed(expr)))
        found = [e for b, e in powers_of(whole).items() if isinstance(b, Add) and not is_rational(b)]
        if is_product or found != [ONE]:
            yield whole


def _may_factor(total: Expr) -> bool:
    """False for a sum that is linear in its functions and roots."""
    terms = distributed(total)
    for term in terms:
        powers = [(b, e) for b, e in powers_of(term).items() if not is_rational(b)]
        if any(isinstance(b, Add) for b, _ in powers):
            return True
        if len(terms) > 2 and (len(powers) > 1 or any(as_int(e) not in (1, None) for _, e in powers)):
            return True
    return False


def _only_grows(function: Fn, value: Expr) -> bool:
    coefficient, rest = split_coefficient(value)
    return coefficient.p > 0 and isinstance(rest, Fn) and size(rest) > size(function)


def _adds_terms(form: Expr, expr: Expr, value: Expr) -> bool:
    """A quick way to see that collecting is not worth while. Gammas and logarithms may yet merge."""
    return (
        isinstance(value, (Add, Mul))
        and not mentions(value, "gamma(", "log(")
        and count_parts(form) > count_parts(expr)
    )


_ELEMENTARY_MOVES: tuple[Move, ...] = (
    circular_moves,
    exponential_moves,
    logarithm_moves,
    arctangent_moves,
    surd_moves,
    _product_moves,
)


class _Search:
    def __init__(self, context: Context) -> None:
        self.facts = context.facts
        self.normaliser = Normaliser(context)

    def run(self, expr: Expr) -> Expr:
        moves = (self._rule_moves, self._pair_moves, self._gamma_moves, *_ELEMENTARY_MOVES)
        start = self._real_form(self.normaliser.compact(expr))
        best = self._improved(start, moves)
        # Conjugate functions may have met in a reflection formula, and left only elementary ones with I.
        real = best if best is start else self._real_form(best)
        best = best if real is best else self._improved(real, moves)
        form = regular(best, self.normaliser)
        return best if form is best else self._improved(form, _ELEMENTARY_MOVES)

    def _improved(self, best: Expr, moves: Sequence[Move]) -> Expr:
        seen = {best}
        for _ in range(_MAX_ROUNDS):
            if is_rational(best) or size(best) > _MAX_SEARCHED_SIZE:
                break
            start = best
            for move in moves:
                if results := list(self._results(move, best, seen)):
                    best = min([best, *results], key=_cost)
            if best is start:
                break
        return best

    def _results(self, move: Move, expr: Expr, seen: set[Expr]) -> Iterator[Expr]:
        try:
            for form in move(expr, self.facts):
                if form not in seen:
                    seen.add(form)
                    yield self.normaliser.compact(form)
        except (Singular, TooLargeError):
            return

    def _simplest(self, expr: Expr) -> Expr:
        return self._improved(self.normaliser.compact(expr), _ELEMENTARY_MOVES)

    def _real_form(self, expr: Expr) -> Expr:
        if not mentions(expr, "%I") or size(expr) > _MAX_SEARCHED_SIZE:
            return expr
        try:
            x, y = Splitter(self.normaliser).parts(self.normaliser.normal(expr))
            y = self.normaliser.compact(y)
            if size(y) <= _MAX_HIDDEN_ZERO:
                y = self._improved(y, (self._rule_moves, *_ELEMENTARY_MOVES))
            if size(y) > size(expr):
                return expr
            split = self.normaliser.compact(x + I * y)
        except (Singular, TooLargeError):
            return expr
        if not mentions(split, "%I") and size(split) <= _WORTH_OF_REAL_FORM * (size(expr) + 5):
            return split
        return shortest(expr, split)

    def _gamma_moves(self, expr: Expr, facts: Facts) -> Iterator[Expr]:
        return map(self._simplest, gamma_moves(expr, facts))

    def _rule_moves(self, expr: Expr, facts: Facts) -> Iterator[Expr]:
        present, alone = functions_in(expr), powers_of(expr)
        shrinking: dict[Expr, Expr] = {}
        for function in present:
            for value in self.normaliser.by_rules(function, "shorter"):
                if function in alone and isinstance(value, Add) and size(value) > size(function):
                    continue
                value = self.normaliser.normal(value)
                brought = [f for f in functions_in(value) if f.name not in _ELEMENTARY]
                is_known = all(f in present for f in brought)
                if not is_known and _only_grows(function, value):
                    continue
                if is_known or size(value) <= size(function) + _SMALL_GROWTH:
                    if not _adds_terms(form := replace(expr, {function: value}), expr, value):
                        yield form
                elif function in alone and size(form := replace(expr, {function: value})) < size(expr):
                    yield form
                is_target = any(function in functions_in(other) for other in shrinking.values())
                if is_known and brought and not is_target and shrinking.keys().isdisjoint(brought):
                    shrinking.setdefault(function, value)
        if len(shrinking) > 1:
            yield replace(expr, shrinking)

    def _pair_moves(self, expr: Expr, facts: Facts) -> Iterator[Expr]:
        """A function is written by a partner of its own name, which may then cancel."""
        present = functions_in(expr)
        names = [f.name for f in present]
        for function in present:
            if names.count(function.name) < 2:
                continue
            for value in map(self.normaliser.normal, self.normaliser.by_rules(function, "pair")):
                others = [f for f in functions_in(value) if f.name == function.name]
                new = [f for f in others if f not in present]
                if len(new) < len(others) and all(_is_worth_a_step(function, f, expr) for f in new):
                    yield replace(expr, {function: value})


def _is_worth_a_step(function: Fn, neighbour: Fn, expr: Expr) -> bool:
    """A numeric order only moves towards zero."""
    old, new = function.args[0], neighbour.args[0]
    is_outward = isinstance(old, Num) and isinstance(new, Num) and abs(new.fraction) > abs(old.fraction)
    return not is_outward and size(expr) <= _MAX_STEPPED_SIZE


def _cost(expr: Expr) -> float:
    functions = sum([_COSTS.get(f.name, _COST_OF_FUNCTION) for f in functions_in(expr)])
    functions += 2 * (mentions(expr, "%E") and mentions(expr, "sinh(", "cosh("))
    return (size(expr) + functions) * (_WORTH_OF_REAL_FORM if mentions(expr, "%I") else 1)
