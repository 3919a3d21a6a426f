"""How cost grows: `python -m benchmarks.scaling`.

Long sums against short ones, and memory over many calls.
"""

from __future__ import annotations

import argparse
import resource
import statistics
import time
from collections.abc import Callable
from typing import Any

import sympy as sp

from defint import definte

t, a, p = sp.symbols("t a p", positive=True)
# Each gives a different integrand for each k.
FAMILIES: dict[str, Callable[[int], Any]] = {
    "exponentials": lambda k: t ** (k % 3) * sp.exp(-k * t),
    "damped waves": lambda k: sp.sin(k * t) * sp.exp(-p * t),
    "Bessel functions": lambda k: t ** (k % 2) * sp.besselj(k % 2, k * a * t) * sp.exp(-p * t),
    "Gaussians": lambda k: sp.Symbol(f"c{k}") * sp.cos(k * t) * sp.exp(-a * t**2),
}


def seconds_for_sum(term: Callable[[int], Any], first: int, count: int) -> float:
    integrand = sp.Add(*map(term, range(first, first + count)))
    started = time.process_time()
    assert not definte(integrand, t).has(sp.Integral)
    return time.process_time() - started


def report_sums() -> None:
    for name, term in FAMILIES.items():
        seconds_for_sum(term, 1, 4)
        short = statistics.median(seconds_for_sum(term, first, 20) for first in (100, 120, 140))
        long = seconds_for_sum(term, 200, 200)
        print(f"{name}: 20 terms {1000 * short:.0f} ms, 200 terms {long / short:.1f} times that")


def report_memory(count: int) -> None:
    terms = list(FAMILIES.values())
    for k in range(1, count + 1):
        definte(terms[k % len(terms)](k), t)
        if k % (count // 5) == 0:
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(f"after {k} different integrals: peak memory {peak:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--count", type=int, default=20_000, help="integrals for the test of memory; 0 for none"
    )
    count = parser.parse_args().count
    report_memory(count)
    report_sums()


if __name__ == "__main__":
    main()
