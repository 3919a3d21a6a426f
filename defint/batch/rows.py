"""What goes to a worker and what comes back. Both are plain enough to travel as JSON."""

from __future__ import annotations

from typing import NamedTuple

from defint import __version__

# "passed" has met its `expected`; "solved" had none.
HOLDING = ("passed", "solved")
FAILING = ("mismatch", "inconclusive", "unsolved", "divergent", "timeout")
BROKEN = ("error", "crashed")


class Row(NamedTuple):
    line: int  # in the file, from 1
    id: str = ""
    integrand: str = ""
    var: str = ""
    lower: str = ""
    upper: str = ""
    assume: str = ""
    expected: str = ""
    fault: str = ""  # why the row could not be read

    @property
    def label(self) -> str:
        return self.id or f"line {self.line}"


class Result(NamedTuple):
    status: str
    value: str = ""
    condition: str = ""
    detail: str = ""
    seconds: float = 0.0


class Settings(NamedTuple):
    timeout: float
    verify: bool = False
    rule_texts: tuple[str, ...] = ()  # not paths, which a cluster's machines may lack
    version: str = __version__
