"""Conditions in the words of real numbers, for the symbols that they confine to the real axis."""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.complex_parts import im
from defint.algebra.conditions import all_of, conjuncts, equal
from defint.algebra.expansion import as_linear
from defint.algebra.facts import Facts
from defint.algebra.nodes import Expr, Fn, Sym, symbol
from defint.algebra.properties import is_nonzero, is_real, where
from defint.algebra.simplify_conditions import simplify_condition
from defint.algebra.traversal import has_function, substitute
from defint.integrate.problem import Answer


def in_real_terms(answer: Answer, facts: Facts) -> tuple[Answer, dict[Sym, Sym]]:
    """`p > -1` for `im(p) == 0 and re(p) > -1`.

    The answer holds real twins; the dict gives their originals.
    """
    members = conjuncts(answer.condition)
    twins = {
        x: symbol(f"{x.name}#real", where(x) & d.REAL)
        for x in sorted(answer.condition.free)
        if not is_real(x) and (equal(im(x)) in members or any(_orders(c, x) for c in members))
    }
    if not twins:
        return answer, {}
    known = Facts(substitute(facts.condition, twins))
    condition = simplify_condition(substitute(answer.condition, twins), known)
    unsaid = [x for x, twin in twins.items() if not any(_orders(c, twin) for c in conjuncts(condition))]
    value = substitute(answer.value, twins) if has_function(answer.value, "Piecewise") else answer.value
    stated = all_of(condition, *(equal(im(x)) for x in unsaid))
    return Answer(value, stated), {twin: x for x, twin in twins.items()}


def _orders(condition: Expr, x: Sym) -> bool:
    """True for an inequality such as 2*x > 1, which only a real x can meet."""
    if not isinstance(condition, Fn) or condition.name not in ("gt", "ge") or condition.free != x.free:
        return False
    line = as_linear(condition.args[0], x)
    return line is not None and is_nonzero(line[0]) and all(map(is_real, line))
