"""Do one row's integral, and say whether the row holds."""

from __future__ import annotations

import time
from contextlib import suppress

import sympy as sp

from defint.batch.comparison import compare, written_precision
from defint.batch.rows import Result, Row, Settings
from defint.deadline import time_limit
from defint.engine import Engine
from defint.errors import DefintError, DivergentIntegralError, TimeLimitError
from defint.formula.integral import StatedIntegral, read_integral
from defint.formula.printing import as_text

# Words that `expected` may hold in place of a value, and the outcome that each asks for.
_OUTCOMES = {"diverges": "divergent", "divergent": "divergent", "unsolved": "unsolved"}


def judge(row: Row, engine: Engine, settings: Settings) -> Result:
    started = time.monotonic()
    try:
        with time_limit(settings.timeout):
            result = _judged(row, engine, settings.verify)
    except TimeLimitError as error:
        result = Result("timeout", detail=str(error))
    except DefintError as error:
        result = Result("error", detail=str(error))
    except Exception as error:  # a fault of defint's own must not cost the other rows
        result = Result("error", detail=f"internal error: {type(error).__name__}: {error}")
    return result._replace(seconds=time.monotonic() - started)


def warm_up(engine: Engine) -> None:
    """Load the rules and the stages now, and not out of the first row's time."""
    with suppress(DefintError):
        judge(Row(0, integrand="besselj(0, t)*exp(-t)", expected="1/sqrt(2)"), engine, Settings(timeout=60))


def _judged(row: Row, engine: Engine, verify: bool) -> Result:
    stated = read_integral(row.integrand, row.var, row.lower, row.upper, [row.assume], engine.function_names)
    outcome = _OUTCOMES.get(row.expected.casefold())
    expected = stated.read(row.expected, "the expected value") if row.expected and not outcome else None
    if expected in (sp.oo, -sp.oo):
        outcome, expected = "divergent", None
    result = _attempt(stated, engine, verify, expected, row.expected)
    if outcome == result.status:
        return result._replace(status="passed")
    if outcome and result.status == "solved":
        return result._replace(status="mismatch", detail=f"expected `{row.expected}`, but it has this value")
    return result


def _attempt(
    stated: StatedIntegral, engine: Engine, verify: bool, expected: sp.Expr | None, text: str
) -> Result:
    try:
        derivation = engine.derive(stated.integrand, stated.limits, assume=stated.assume)
    except DivergentIntegralError as error:
        return Result("divergent", detail=str(error))
    if not derivation.solved:
        return Result("unsolved", detail=derivation.reason or "")
    status, detail = "solved", ""
    if expected is not None:
        domain = sp.And(derivation.condition, stated.assume)
        value, expected = (x.xreplace(derivation.definitions) for x in (derivation.value, expected))
        status, detail = compare(value, expected, domain, written_precision(text))
    if verify and not detail:
        verdict = derivation.check()
        status = {"agrees": status, "disagrees": "mismatch"}.get(verdict.status, "inconclusive")
        detail = "" if verdict.status == "agrees" else f"quadrature: {verdict}"
    condition = "" if derivation.condition is sp.true else as_text(derivation.condition)
    return Result(status, as_text(derivation.value), condition, detail)
