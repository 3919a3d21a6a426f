"""Run the hunt. Exits 1 if it finds a fault."""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from multiprocessing import Pool

from benchmarks.hunt.checks import FAULTS, Finding, examine
from benchmarks.hunt.generator import generate


def _one(seed: int) -> tuple[str, Finding] | None:
    case = generate(seed)
    return case and (str(case), examine(case))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.hunt", description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=5000, help="how many integrals to examine")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument(
        "--show", nargs="*", default=[], metavar="STATUS", help="print these too, beside the faults"
    )
    args = parser.parse_args()
    tally: Counter[str] = Counter()
    with Pool(args.jobs) as pool:
        for case, finding in filter(
            None, pool.imap(_one, range(args.first, args.first + 2 * args.count + 9), 4)
        ):
            tally[finding.status] += 1
            if finding.status in (*FAULTS, "timeout", *args.show):
                print(f"{finding.status}: {case}\n    {finding.detail}".rstrip(), flush=True)
            if tally.total() == args.count:
                break
    print(", ".join(f"{status} {n} ({100 * n / tally.total():.1f}%)" for status, n in tally.most_common()))
    return int(any(tally[status] for status in FAULTS))


if __name__ == "__main__":
    sys.exit(main())
