"""How `defint batch` scales: two workers against one, and memory at ten times the rows.

    python benchmarks/batch_scaling.py [--rows 2000]

Needs two idle cores and a Unix. Exits 1 if a target is missed.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LEAST_SPEED_UP, MOST_GROWTH = 1.6, 1.2
FAMILIES = [
    ("t^{n}*exp(-{a}*p*t)", "factorial({n})/({a}*p)^({n} + 1)"),
    ("besselj(0, {a}*t)*exp(-{b}*p*t)", "1/sqrt({a}^2 + ({b}*p)^2)"),
    ("t^2*besselj(1, {a}*t)*exp(-{b}*p*t)", "3*{a}*{b}*p/({a}^2 + ({b}*p)^2)^(5/2)"),
    ("cos({a}*t)*exp(-{b}*p*t^2)", "sqrt(pi/({b}*p))*exp(-{a}^2/(4*{b}*p))/2"),
    ("erf({a}*sqrt(t))*exp(-{b}*p*t)", "{a}/({b}*p*sqrt({b}*p + {a}^2))"),
    ("sin({a}*t)*exp(-{b}*p*t)/t", "atan({a}/({b}*p))"),
]


def write_suite(path: Path, rows: int) -> None:
    """Rows with different numbers, so that no cache of results helps."""
    draw = random.Random(rows).randint
    with path.open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["id", "integrand", "assume", "expected"])
        for row in range(rows):
            numbers = {name: f"({draw(100, 999)}/{draw(100, 999)})" for name in "ab"} | {"n": draw(0, 6)}
            integrand, expected = (text.format(**numbers) for text in FAMILIES[row % len(FAMILIES)])
            writer.writerow([row, integrand, "p>0", expected])


def measure(folder: Path, rows: int, jobs: int) -> tuple[float, float]:
    """Seconds from start to exit, and the peak memory in MB of the largest process."""
    write_suite(suite := folder / "suite.csv", rows)
    options = [str(suite), "--jobs", str(jobs), "--output", str(folder / "results.csv")]
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, "-m", "defint", "batch", *options]) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if status:
        sys.exit("not all rows held")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"  {rows} rows, --jobs {jobs}: {seconds:.1f} s, {megabytes:.0f} MB", flush=True)
    return seconds, megabytes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=2000)
    rows = parser.parse_args().rows
    with tempfile.TemporaryDirectory() as folder:
        one, two, long = (measure(Path(folder), *run) for run in ((rows, 1), (rows, 2), (10 * rows, 2)))
    speed_up, growth = one[0] / two[0], long[1] / two[1]
    print(f"two workers against one: {speed_up:.2f} times as fast (target: {LEAST_SPEED_UP} or more)")
    print(f"memory at ten times the rows: {growth:.2f} times as much (target: {MOST_GROWTH} or less)")
    return 0 if speed_up >= LEAST_SPEED_UP and growth <= MOST_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
