"""Where an integrand may jump, kink, peak or blow up inside its interval."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, pairwise
from math import inf, nan

from flint import acb

from defint.deadline import checkpoint
from defint.numeric.failures import EvaluationError
from defint.numeric.precision import flint_precision
from defint.numeric.program import Program
from defint.numeric.trees import MINUS_ONE, ONE, Tree, difference, subtrees, symbols_in

_BREAK_AT_ZERO = frozenset(
    [
        "Abs",
        "sign",
        "Heaviside",
        "log",
        "arg",
        "atan2",
        "acot",
        "gt",
        "ge",
        "eq",
        "ne",
        "bessely",
        "besselk",
        "Ei",
        "Ci",
    ]
)
_BREAK_AT_ONE = frozenset(
    [
        "asin",
        "acos",
        "asec",
        "acsc",
        "atanh",
        "acoth",
        "acosh",
        "asech",
        "li",
        "elliptic_k",
        "elliptic_e",
        "polylog",
        "hyper",
        "meijerg",
        "legendre",
        "legenp",
        "legenq",
        "legenp3",
        "legenq3",
    ]
)
_BREAK_AT_INTEGERS = frozenset(("floor", "ceiling", "frac"))
_MAX_ZEROS = 40
_ROOT_BITS = 700


def breakpoints(integrand: Tree, lo: float, hi: float) -> list[acb]:
    """In ascending order, and so precise that a singularity there can be approached closely."""
    grid = _grid(lo, hi)
    found = [acb(0)] if lo < 0 < hi else []
    for signal in dict.fromkeys(factor for tree in _signals(integrand) for factor in _factors(tree)):
        found += _zeros(Program(signal), grid)
    points: list[acb] = []
    last = lo
    for point in sorted(found, key=lambda ball: float(ball.real)):
        x = float(point.real)
        if min(x - last, hi - x) > 1e-11 * abs(x):
            points.append(point)
            last = x
    return points


def _signals(integrand: Tree) -> Iterator[Tree]:
    """Expressions whose zeros matter."""
    for node in subtrees(integrand):
        if node.name in ("number", "symbol", "+", "*", "Piecewise") or not symbols_in(node):
            continue
        yield from (arg for arg in node.args if arg.name == "+" and _is_algebraic(arg))
        if node.name == "^" and not _is_natural(node.args[1]):
            yield node.args[0]
        elif node.name in _BREAK_AT_ZERO:
            yield from node.args
        elif node.name in _BREAK_AT_ONE:
            yield from (difference(node.args[-1], end) for end in (ONE, MINUS_ONE))
        elif node.name in _BREAK_AT_INTEGERS:
            yield Tree("sin_pi", node.args)
        elif node.name in ("Min", "Max"):
            yield from (difference(*pair) for pair in combinations(node.args, 2))


def _is_algebraic(tree: Tree) -> bool:
    return all(node.name in ("symbol", "+", "*", "^") or not symbols_in(node) for node in subtrees(tree))


def _is_natural(tree: Tree) -> bool:
    return tree.name == "number" and tree.args[0] > 0 and tree.args[0].denominator == 1 and not tree.args[1]


def _factors(tree: Tree) -> Iterator[Tree]:
    if tree.name in ("*", "^", "Abs"):
        for factor in tree.args if tree.name == "*" else tree.args[:1]:
            yield from _factors(factor)
    elif tree.name not in ("symbol", "exp", "cosh") and symbols_in(tree):
        yield tree


def _grid(lo: float, hi: float) -> list[float]:
    if lo > -inf and hi < inf:
        shares = [1e-9, 1e-4, *((k + 0.47) / 64 for k in range(64)), 1 - 1e-4, 1 - 1e-9]
        return [lo + (hi - lo) * share for share in shares]
    offsets = [1e-9, 1e-3, *(0.047 + 0.4 * k for k in range(80)), *(32 * 1.5**k for k in range(30))]
    origin = lo if lo > -inf else hi if hi < inf else 0.0
    return sorted(x for offset in offsets for x in (origin - offset, origin + offset) if lo < x < hi)


def _zeros(signal: Program, grid: list[float]) -> list[acb]:
    def height(x: float) -> float:
        checkpoint()
        try:
            with flint_precision(80):
                value = signal.run(acb(x)).real
                return 0.0 if value.is_zero() else nan if value.contains(0) else 1.0 if value > 0 else -1.0
        except EvaluationError:
            return nan

    signs = [(x, sign) for x in grid if abs(sign := height(x)) == 1]
    brackets = [(a, b, sign) for (a, sign), (b, other) in pairwise(signs) if sign != other]
    if len(brackets) > 8 and grid[-1] - grid[0] > 1e6:
        # Zeros without end: beyond the even part of the grid, only some would be found.
        brackets = [bracket for bracket in brackets if bracket[1] - bracket[0] < 1]
    zeros = []
    for left, right, sign in brackets[:_MAX_ZEROS]:
        while right - left > 1e-13 * max(abs(left), abs(right), 1e-20):
            middle = (left + right) / 2
            left, right = (middle, right) if height(middle) == sign else (left, middle)
        zeros.append(_polished(signal, left, right))
    return zeros


def _polished(signal: Program, left: float, right: float) -> acb:
    """The secant method. At a jump or a pole it strays, and then the bracket has to do."""
    width = right - left
    with flint_precision(_ROOT_BITS):
        try:
            a, b = acb(left), acb(right)
            height_a, height_b = signal.run(a).real, signal.run(b).real
            for _ in range(10):
                if height_b.contains(0) or (height_b - height_a).contains(0):
                    break
                a, b, height_a = b, (b - height_b * (b - a) / (height_b - height_a)).mid(), height_b
                height_b = signal.run(b).real
            if abs(b - left) < 2 * width:
                return b
        except EvaluationError:
            pass
    return acb(right)
