"""Waves whose phase grows exponentially, as in cos(cosh(t)), become ordinary waves in u = exp(t)."""

from __future__ import annotations

from typing import Any

from defint.numeric.trees import MINUS_ONE, ZERO, Tree, bind, infinite_sign, subtrees, symbols_in

_WAVES = frozenset(("sin", "cos", "besselj", "bessely", "hankel1", "hankel2", "struveh"))


def with_slow_waves(integrand: Tree, variable: Any, lo: Tree, hi: Tree) -> tuple[Tree, Tree, Tree]:
    """An equal integral, as its integrand and limits."""
    phases = (node.args[-1] for node in subtrees(integrand) if node.name in _WAVES)
    if infinite_sign(hi) != 1 or not any(map(_grows_exponentially, phases)):
        return integrand, lo, hi
    u = Tree("symbol", (variable,))
    changed = Tree("*", (bind(integrand, {variable: Tree("log", (u,))}), Tree("^", (u, MINUS_ONE))))
    return changed, ZERO if infinite_sign(lo) == -1 else Tree("exp", (lo,)), hi


def _grows_exponentially(phase: Tree) -> bool:
    if phase.name in ("+", "*"):
        return any(map(_grows_exponentially, phase.args))
    return phase.name in ("sinh", "cosh") and bool(symbols_in(phase))
