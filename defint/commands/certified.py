"""`--at` and `--digits`: the answer as a certified number, at a point where it is known to hold."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import sympy as sp

from defint.derivation import Derivation
from defint.errors import DefintError, InputError
from defint.formula.integral import StatedIntegral
from defint.formula.printing import as_text
from defint.formula.tokens import nearest
from defint.numeric.enclose import enclose
from defint.numeric.evaluate import holds_at

_NEXT_ASSIGNMENT = re.compile(r"[,;](?=\s*\w+\s*=)")


def read_point(stated: StatedIntegral, texts: Sequence[str]) -> dict[Any, Any]:
    """Each text is `a=1/2`, or several such with commas between."""
    point = {}
    for assignment in (part for text in texts for part in _NEXT_ASSIGNMENT.split(text)):
        name, _, text = (part.strip() for part in assignment.partition("="))
        if not name or not text:
            raise InputError(f"--at takes NAME=VALUE, as in --at a=1/2, not `{assignment}`")
        if name not in stated.symbols:
            near = nearest(name, stated.symbols)
            advice = f"; did you mean `{near}`?" if near else ""
            raise InputError(f"--at: the integral has no parameter `{name}`{advice}")
        symbol, value = stated.symbols[name], stated.read(text, f"--at {name}")
        if symbol in point:
            raise InputError(f"--at: {name} is given twice")
        if value.free_symbols or value.is_finite is False:
            raise InputError(f"--at: {name} needs a finite number, not `{text}`")
        if any(getattr(value, f"is_{fact}") is (not truth) for fact, truth in symbol.assumptions0.items()):
            raise InputError(f"--at: {name} = {text} is against what is assumed of {name}")
        point[symbol] = value
    for assumption in sp.And.make_args(stated.assume):
        if assumption.free_symbols <= point.keys() and not holds_at(assumption, point):
            raise InputError(f"--at: the point is against the assumption {as_text(assumption)}")
    return point


def certified_value(derivation: Derivation, point: dict[Any, Any], digits: int) -> str:
    needed = sp.Tuple(derivation.value, derivation.condition).free_symbols
    if missing := sorted(symbol.name for symbol in needed - point.keys()):
        raise InputError(f"a number needs a value for {' and '.join(missing)}: add --at {missing[0]}=VALUE")
    for condition in sp.And.make_args(derivation.condition):
        if not holds_at(condition, point):
            raise DefintError(f"the answer does not apply at this point: it needs {as_text(condition)}")
    values = {symbol: value for symbol, value in point.items() if derivation.value.has(symbol)}
    value = derivation.value.xreplace(derivation.definitions)
    return enclose(value, values, digits).str(digits).replace("j", "*I")
