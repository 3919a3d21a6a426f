"""Test rules with numbers drawn from their own domains."""

from defint.rulebook.check.checker import check_rule
from defint.rulebook.check.outcome import FAILED, INCONCLUSIVE, PASSED, Outcome
from defint.rulebook.check.reach import why_it_never_fires

__all__ = ["FAILED", "INCONCLUSIVE", "PASSED", "Outcome", "check_rule", "why_it_never_fires"]
