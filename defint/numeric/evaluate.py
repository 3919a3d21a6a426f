"""The value of an expression, or the truth of a condition, at a point."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from flint import acb

from defint.deadline import checkpoint
from defint.numeric.failures import EvaluationError
from defint.numeric.precision import flint_precision
from defint.numeric.program import Program
from defint.numeric.trees import Tree, at_point

_GUARD_BITS = 46
_DOUBLINGS = 4


def tight_ball(program: Program, bits: int, doublings: int = _DOUBLINGS) -> acb:
    """Raise the precision until the ball has `bits` correct bits. The last ball is returned regardless."""
    for step in range(doublings + 1):
        checkpoint()
        with flint_precision((bits + _GUARD_BITS) << step):
            ball = program.run(None)
            if not isinstance(ball, acb):
                raise EvaluationError("the expression is not a number")
            if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
                break
    return ball


def value_of(tree: Tree, bits: int = 50, certified: bool = False) -> complex:
    """Zero stands for a value that can't be told from it at many times the precision."""
    ball = tight_ball(Program(tree, certified), bits)
    if ball.is_finite() and ball.rel_accuracy_bits() >= bits - 10:
        value = complex(ball)
        if ball.is_zero() or 1e-290 < abs(value.real) + abs(value.imag) < 1e290:
            return value
        raise EvaluationError("the value is out of the range of floating-point numbers")
    if ball.is_finite() and ball.abs_upper() < 1e-80:
        return 0j
    raise EvaluationError("the value is not finite, or lies exactly on a branch cut")


def is_true(tree: Tree) -> bool:
    """False also where the condition has no meaning, as at a pole."""
    try:
        with flint_precision(96):
            return Program(tree).run(None) is True
    except EvaluationError:
        return False


def value_at(expr: Any, point: Mapping[Any, Any] | None = None, bits: int = 50) -> complex:
    """`expr` is SymPy's or the engine's. The keys of `point` are symbols or their names."""
    return value_of(at_point(expr, point), bits)


def holds_at(condition: Any, point: Mapping[Any, Any] | None = None) -> bool:
    return is_true(at_point(condition, point))
