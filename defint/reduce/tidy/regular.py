"""Poles that a function hides in a parameter, and that a factor beside it cancels.

As it stands, a*lowergamma(a, z) would read 0 at a = 0. A recurrence brings the pole out.
"""

from __future__ import annotations

from collections.abc import Iterator

from defint.algebra.nodes import Expr
from defint.algebra.rational import factor
from defint.algebra.traversal import functions_in, replace
from defint.reduce.lookup import entries
from defint.reduce.tidy.normal import Normaliser
from defint.reduce.tidy.surds import denominators
from defint.reduce.tidy.terms import powers_of

_MAX_STEPS = 2


def regular(expr: Expr, normaliser: Normaliser) -> Expr:
    """Beside 1/gamma(a), every pole of lowergamma(a, z) cancels in turn. Such a form stays as it is."""
    moved = expr
    for _ in range(_MAX_STEPS + 1):
        if (form := next(_forms(moved, normaliser), None)) is None:
            return moved
        moved = form
    return expr


def _forms(expr: Expr, normaliser: Normaliser) -> Iterator[Expr]:
    facts = normaliser.facts
    for function in functions_in(expr):
        for entry in entries("tidy", "regular", function.name, normaliser.context):
            for bindings in entry.matches(function, facts):
                pole = factor(entry.rule.instance("pole", bindings))
                if zeros := {x for x in powers_of(pole) if x.free and not facts.is_nonzero(x)}:
                    form = normaliser.compact(
                        replace(expr, {function: entry.rule.instance("result", bindings)})
                    )
                    if not zeros <= denominators(form):
                        yield form
