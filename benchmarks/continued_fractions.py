"""Time the continued fractions: `python benchmarks/continued_fractions.py`.

Exits with 1 if the S-fraction of n! is not at least 8 times as fast as the same algorithm on Fraction.
"""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, combinations, product
from math import factorial
from typing import Any

import sympy as sp

from defint import contiguous_relation
from defint.contfrac import first_negative, riccati_fraction, s_fraction

REQUIRED_RATIO = 8
a, b, c, t = sp.symbols("a b c t")


def on_fractions(coefficients: list[int]) -> list[Fraction]:
    """The refined Euler-Viscovatov algorithm for an S-fraction, on the standard library's rationals."""
    alphas = [Fraction(coefficients[0])]
    older = [Fraction(1)] + [Fraction(0)] * len(coefficients)
    newer = [coefficient / alphas[0] for coefficient in coefficients]
    while len(newer) > 1:
        alpha = newer[1] - older[1]
        older, newer = newer, [(x - y) / alpha for x, y in zip(newer[1:], older[1:], strict=False)]
        alphas.append(alpha)
    return alphas


def timed(call: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """The least CPU time of the runs, and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = call()
        times.append(time.process_time() - start)
    return min(times), result


def factorials(n: int, repeats: int) -> float:
    coefficients = [factorial(k) for k in range(n + 1)]
    ours, fraction = timed(lambda: s_fraction(coefficients, t, n), repeats)
    theirs, alphas = timed(lambda: on_fractions(coefficients), repeats)
    assert fraction.alphas == alphas == [1, *((k + 1) // 2 for k in range(1, n + 1))]
    print(f"S-fraction of n!, N = {n}: {ours:.2f} s; on Fraction {theirs:.2f} s; ratio {theirs / ours:.1f}")
    return theirs / ours


def rising_factorials(n: int) -> None:
    coefficients = list(accumulate(range(n), lambda value, k: value * (a + k), initial=sp.S.One))
    seconds, fraction = timed(lambda: s_fraction(coefficients, t, n))
    assert fraction.alphas[1:] == [a + k // 2 if k % 2 else k // 2 for k in range(1, n + 1)]
    print(f"S-fraction of the symbolic rising factorial, N = {n}: {seconds:.2f} s")


def others() -> None:
    epsilon = Fraction(1, 4)
    moments = [(1 + epsilon) * factorial(n) - epsilon / (n + 1) ** 2 for n in range(200)]
    seconds, index = timed(lambda: first_negative(moments))
    print(f"first_negative at epsilon = 1/4: {index}, in {seconds:.2f} s")
    pairs = list(combinations([shift for shift in product((-1, 0, 1), repeat=3) if any(shift)], 2))
    seconds, _ = timed(lambda: [contiguous_relation(([a, b], [c], t), *pair) for pair in pairs])
    print(f"{len(pairs)} contiguous relations of 2F1: {seconds:.2f} s")
    seconds, _ = timed(lambda: riccati_fraction(1, 0, 1, t, 1000))
    print(f"1000 terms for W' = 1 + W**2: {seconds:.2f} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="runs of the n! comparison (default: 3)")
    ratio = factorials(1000, max(parser.parse_args().repeats, 1))
    rising_factorials(200)
    others()
    return int(ratio < REQUIRED_RATIO)


if __name__ == "__main__":
    sys.exit(main())
