"""Compare an answer with what was expected, by value and not by spelling."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import islice
from typing import Any

from defint.formula.syntax import ExactDecimal, read_formula
from defint.numeric.evaluate import value_at
from defint.numeric.failures import EvaluationError
from defint.numeric.sampling import sample_points

_POINTS_WANTED, _POINTS_NEEDED, _POINTS_TRIED = 8, 3, 24
_TOLERANCE = 1e-12
_ROUNDED_FROM = 5  # significant digits; a shorter decimal, such as 0.25, is meant exactly


def written_precision(text: str) -> float:
    """The relative tolerance that an expected value asks for by the decimals in it."""
    numbers: Iterator[object] = (
        node.value for node in ast.walk(read_formula(text)) if isinstance(node, ast.Constant)
    )
    mantissas = (number.as_tuple().digits for number in numbers if isinstance(number, ExactDecimal))
    last_places = (1 / int("".join(map(str, digits))) for digits in mantissas if len(digits) >= _ROUNDED_FROM)
    return max(_TOLERANCE, sum(last_places))


def compare(value: Any, expected: Any, domain: Any, tolerance: float) -> tuple[str, str]:
    """The status (passed, mismatch or inconclusive) and, unless it passed, why."""
    if value == expected:
        return "passed", ""
    symbols = sorted(value.free_symbols | expected.free_symbols | domain.free_symbols, key=str)
    points = islice(sample_points(symbols, domain), _POINTS_TRIED) if symbols else [{}]
    agreed, obstacle = 0, "found too few points inside the conditions"
    for point in points:
        try:
            got, wanted = value_at(value, point), value_at(expected, point)
        except EvaluationError as error:
            obstacle = str(error)
            continue
        if abs(got - wanted) > tolerance * max(abs(got), abs(wanted)):
            place = ", ".join(f"{symbol} = {_shown(number, 6)}" for symbol, number in point.items())
            detail = f"the answer is {_shown(got, 15)} but {_shown(wanted, 15)} is expected"
            return "mismatch", f"at {place} {detail}" if place else detail
        agreed += 1
        if agreed == _POINTS_WANTED:
            break
    if agreed >= (_POINTS_NEEDED if symbols else 1):
        return "passed", ""
    return "inconclusive", f"cannot compare with the expected value: {obstacle}"


def _shown(number: complex, digits: int) -> str:
    number = complex(number)
    real, imaginary = f"{number.real:.{digits}g}", f"{abs(number.imag):.{digits}g}"
    return f"{real} {'-' if number.imag < 0 else '+'} {imaginary}*I" if number.imag else real
