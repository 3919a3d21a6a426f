"""Choose the trials that suit a rule's kind, and how many."""

from __future__ import annotations

from defint.rulebook.book import Rulebook
from defint.rulebook.check.behaviour import BEHAVIOUR_TRIALS
from defint.rulebook.check.claim import Claim
from defint.rulebook.check.identities import derivative_trials, identity_trials
from defint.rulebook.check.integrals import Entry
from defint.rulebook.check.outcome import FAILED, PASSED, Outcome, outcome_of
from defint.rulebook.rule import Rule

_IDENTITY_POINTS, _INTEGRAL_POINTS, _PARAMETER_SETS = 24, 4, 3


def check_rule(rule: Rule, book: Rulebook | None = None, *, effort: int = 1, seed: int = 0) -> Outcome:
    """Compare the rule's two sides at points of its domain. `effort` multiplies the number of points.

    `book` defines the new functions that a user's rule names.
    """
    claim = Claim(rule, book or Rulebook(), seed)
    if rule.kind in BEHAVIOUR_TRIALS:
        trials = list(BEHAVIOUR_TRIALS[rule.kind](claim, _PARAMETER_SETS * effort))
        return outcome_of(trials, len(trials), len(trials))
    if rule.kind not in ("integral", "mellin"):
        wanted = _IDENTITY_POINTS * effort
        trials_of = derivative_trials if rule.kind == "derivative" else identity_trials
        return outcome_of(trials_of(claim), wanted, 2 * wanted)
    entry, wanted = Entry(claim), _INTEGRAL_POINTS * effort
    outcome = outcome_of(entry.trials(), wanted, 2 * wanted + 4)
    if outcome.status == PASSED and (detail := entry.counterexample_outside(effort - 1)):
        return Outcome(FAILED, detail, outcome.points)
    return outcome
