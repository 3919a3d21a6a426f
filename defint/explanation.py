"""The engine's log, and its reason for giving up, in the user's own symbols."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, count
from typing import Any

import sympy as sp

from defint.algebra.door import Door
from defint.algebra.nodes import INFINITY, Expr, Sym
from defint.context import Record
from defint.derivation import RESULT, Step
from defint.driver.outcomes import Diverges, NoAnswer
from defint.errors import DivergentIntegralError
from defint.formula.printing import as_text
from defint.rulebook.rule import T_REAL, T

_SPARE_NAMES = ("u", "w", "v", "xi", "eta", "tau")
_SMALL_NAMES = ("epsilon", "delta")


def steps_of(log: list[Record], door: Door) -> list[Step]:
    """Each step once, and none that changes nothing to the eye."""
    _name_symbols([expr for record in log for expr in (record.before, record.after)], door)
    steps: dict[tuple[Any, Any], Step] = {}
    rewritten: dict[Any, Any] = {}
    for stage, rule_id, source, *sides in dict.fromkeys(log):
        before, after = map(door.leave, sides)
        if stage == 1:
            rewritten[before] = after
        elif stage == 2 and isinstance(before, sp.Integral) and before.function.has(*rewritten):
            integrand = before.function
            for old, new in rewritten.items():
                integrand = integrand.xreplace({old: new})
            form = sp.Integral(integrand, *before.limits)
            steps.setdefault((before, form), Step(1, *RESULT, before, form))
            rewritten = {}
        steps.setdefault((before, after), Step(stage, rule_id, source, before, after))
    return [step for step in steps.values() if step.before != step.after]


def reason_of(failure: NoAnswer, door: Door) -> str:
    if not failure.subjects:
        return failure.reason
    _name_symbols(failure.subjects, door)
    return failure.reason.format(*(as_text(door.leave(x)) for x in failure.subjects))


def divergence_of(failure: Diverges, door: Door) -> DivergentIntegralError:
    _name_symbols([failure.point], door)
    variable = str(door.variables[0]) if len(door.variables) == 1 else None
    point = -sp.oo if failure.point == -INFINITY else door.leave(failure.point)
    return DivergentIntegralError(point, reason_of(failure, door), variable)


def _name_symbols(exprs: Iterable[Expr], door: Door) -> None:
    """Tell the door what the engine's own symbols and notations stand for."""
    door.classes |= {"Integral": _integral, "Coefficient": _coefficient}
    by_name = {node.name: original for node, original in door.originals.items() if isinstance(node, Sym)}
    taken = {original.name for original in by_name.values() if original.is_Symbol}
    for node in sorted({node for expr in exprs for node in expr.free}):
        stem = node.name.partition("#")[0]
        if node in (T, T_REAL):
            door.originals[node] = door.variables[0]
        elif node in door.originals:
            continue
        elif stem in by_name:
            door.originals[node] = by_name[stem]
        elif stem.removesuffix("_abs") in by_name:
            door.originals[node] = sp.Abs(by_name[stem.removesuffix("_abs")], evaluate=False)
        else:
            name = next(name for name in _names_for(stem) if name not in taken)
            taken.add(name)
            door.originals[node] = sp.Symbol(name)


def _names_for(stem: str) -> Iterator[str]:
    if stem.startswith(("epsilon", "nudge")):
        usual: tuple[str, ...] = _SMALL_NAMES
    else:
        usual = (stem, *_SPARE_NAMES) if len(stem) == 1 or stem == "sigma" else _SPARE_NAMES
    return chain(usual, (f"{usual[0]}{n}" for n in count(1)))


def _integral(integrand: Any, t: Any, lo: Any, hi: Any) -> Any:
    # The way out leaves -oo as a product.
    return sp.Integral(integrand, (t, *(end.doit() if end.has(sp.oo) else end for end in (lo, hi))))


def _coefficient(expr: Any, epsilon: Any, order: Any) -> Any:
    """Of a power of epsilon, in the expansion at 0."""
    if order > 0:
        expr = sp.Derivative(expr, (epsilon, order), evaluate=False) / sp.factorial(order)
    return sp.Limit(expr * epsilon ** -min(order, 0), epsilon, 0)
