"""defint, SymPy and Maxima side by side: `python -m benchmarks.peers [--chart FILE]`.

Each system gets each problem once, in a warm process. Times are compared where both answers are right.
"""

from __future__ import annotations

import argparse
import csv
import shutil
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mpmath
import sympy as sp

import defint
from benchmarks.chart import draw
from benchmarks.maxima import Maxima, spelled
from defint.formula.to_sympy import to_sympy
from defint.numeric.quadrature import integrate_at

POINT = {"a": 1.3, "b": 0.6, "p": 3.4, "z": 0.3}
SYMBOLS = {name: sp.Symbol(name, positive=True) for name in "abp"} | {name: sp.Symbol(name) for name in "tz"}
VALUES = {SYMBOLS[name]: sp.Rational(str(value)) for name, value in POINT.items()}
LIMIT = 10
# For each system, the seconds that each problem took, or None where the answer was missing or wrong.
Times = dict[str, list[float | None]]


class _OutOfTime(BaseException):
    pass


def _expire(*_: object) -> None:
    raise _OutOfTime


def _timed(call: Callable[[], Any], expected: complex, unsolved: type) -> float | None:
    sp.core.cache.clear_cache()
    signal.signal(signal.SIGALRM, _expire)
    signal.setitimer(signal.ITIMER_REAL, LIMIT, 1)
    try:
        started = time.perf_counter()
        answer = call()
        seconds = time.perf_counter() - started
        at_point = answer.subs(VALUES)
        return (
            seconds if not at_point.has(unsolved) and _close(complex(at_point.evalf(20)), expected) else None
        )
    except (Exception, _OutOfTime):
        return None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _close(got: complex | None, expected: complex) -> bool:
    return got is not None and abs(got - expected) <= 1e-6 * abs(expected) + 1e-12


def _by_maxima(maxima: Maxima | None, calls: list[str], expected: complex) -> float | None:
    """The first of Maxima's commands that is right; the time of failed tries is not held against it."""
    for call in calls if maxima else ():
        seconds, value = maxima.timed(spelled(call), POINT)
        if _close(value, expected):
            return seconds
    return None


def _rows(name: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def time_integrals(maxima: Maxima | None) -> Times:
    times: Times = {"defint": [], "SymPy": [], "Maxima": []}
    for row in _rows("integrals.csv"):
        f, lo, hi = (to_sympy(row[key], symbols=SYMBOLS) for key in ("integrand", "from", "to"))
        limits = (SYMBOLS["t"], lo, hi)
        expected = integrate_at(f, limits, VALUES).value
        for name, call in (("defint", defint.definte), ("SymPy", sp.integrate)):
            times[name].append(_timed(lambda: call(f, limits), expected, sp.Integral))  # noqa: B023
        calls = [f"specint({row['integrand']},t)"] * ("exp(-p*t)" in row["integrand"])
        calls.append(f"integrate({row['integrand']},t,{row['from']},{row['to']})")
        times["Maxima"].append(_by_maxima(maxima, calls, expected))
    return times


def time_reductions(maxima: Maxima | None) -> Times:
    times: Times = {"defint": [], "SymPy": [], "Maxima": []}
    for row in _rows("series.csv"):
        upper, lower = (row[key].split() for key in ("upper", "lower"))
        series = sp.hyper([sp.Rational(x) for x in upper], [sp.Rational(x) for x in lower], SYMBOLS["z"])
        expected = complex(mpmath.hyper(upper, lower, POINT["z"]))
        for name, call in (("defint", defint.reduce_hyper), ("SymPy", sp.hyperexpand)):
            times[name].append(_timed(lambda: call(series), expected, sp.hyper))  # noqa: B023
        times["Maxima"].append(
            _by_maxima(maxima, [f"hgfred([{','.join(upper)}],[{','.join(lower)}],z)"], expected)
        )
    return times


def warm_up() -> None:
    """Load each system's code and tables, on problems that are not measured."""
    t, p, z = (SYMBOLS[name] for name in "tpz")
    for f in (
        t * sp.besselj(3, 7 * t) * sp.exp(-p * t),
        t**5 * sp.exp(-7 * t**2),
        sp.sin(7 * t) / (t**2 + 7),
    ):
        for call in (defint.definte, sp.integrate):
            call(f, (t, 0, sp.oo))
    for call in (defint.reduce_hyper, sp.hyperexpand):
        call(sp.hyper([1, 5], [7], z))


def report(title: str, times: Times) -> None:
    print(f"{title}: {len(times['defint'])} problems, defint right on {sum(map(bool, times['defint']))}")
    for peer in ("SymPy", "Maxima"):
        pairs = [
            (ours, theirs)
            for ours, theirs in zip(times["defint"], times[peer], strict=True)
            if ours and theirs
        ]
        if pairs:
            ours, theirs = (1000 * statistics.median(side) for side in zip(*pairs, strict=True))
            print(
                f"  {peer}: right on {sum(map(bool, times[peer]))}; on the {len(pairs)} that both get right, "
                f"median {theirs:.1f} ms against defint's {ours:.1f} ms: "
                f"defint takes {ours / theirs:.3f} of its time"
            )


def start_up_ratio() -> float:
    commands = (["-m", "defint", "t^2*besselj(1,a*t)*exp(-p*t)"], ["-c", "import sympy"])
    runs: list[list[float]] = [[], []]
    for _ in range(11):
        for seconds, command in zip(runs, commands, strict=True):
            started = time.perf_counter()
            subprocess.run([sys.executable, *command], check=True, capture_output=True)
            seconds.append(time.perf_counter() - started)
    return statistics.median(runs[0]) / statistics.median(runs[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chart", type=Path, help="write an SVG chart of the integrals here")
    args = parser.parse_args()
    maxima = Maxima(LIMIT) if shutil.which("maxima") else None
    if maxima is None:
        print("Maxima is not installed, and is left out.")
    warm_up()
    try:
        integrals, reductions = time_integrals(maxima), time_reductions(maxima)
    finally:
        if maxima:
            maxima.close()
    report("integrals", integrals)
    report("reductions", reductions)
    report("together", {name: integrals[name] + reductions[name] for name in integrals})
    print(f"the command takes {start_up_ratio():.2f} times as long as importing SymPy")
    if args.chart:
        args.chart.write_text(draw(integrals), encoding="utf-8")


if __name__ == "__main__":
    main()
