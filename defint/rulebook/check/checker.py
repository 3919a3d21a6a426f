"""Choose the trials that suit a rule's kind, and how many."""

from __future__ import annotations

from defint.rulebook.book import Rulebook
from defint.rulebook.check.behaviour import BEHAVIOUR_TRIALS
from defint.rulebook.check.claim import Claim
from defint.rulebook.check.identities import derivative_trials, identity_trials
from defint.rulebook.check.integrals import Entry
from defint.rulebook.check.outcome import FAILED, PASSED, Outcome, Quota, outcome_of
from defint.rulebook.rule import Rule

_IDENTITIES = Quota(wanted=24, enough=4, seconds=0.1)
_INTEGRALS = Quota(wanted=5, enough=3, seconds=0.1)
_BEHAVIOUR = Quota(wanted=48, enough=8, seconds=0.08)
_PARAMETER_SETS = 4


def check_rule(rule: Rule, book: Rulebook | None = None, *, effort: int = 1, seed: int = 0) -> Outcome:
    """Compare the rule's two sides at points of its domain. `effort` multiplies the number of points.

    `book` defines the new functions that a user's rule names.
    """
    claim = Claim(rule, book or Rulebook(), seed)
    if rule.kind in BEHAVIOUR_TRIALS and (rule.kind != "behaviour" or "at" in rule.fields):
        trials = BEHAVIOUR_TRIALS[rule.kind](claim, _PARAMETER_SETS * effort)
        return outcome_of(trials, _BEHAVIOUR.times(effort))
    if rule.variable is None:
        trials_of = derivative_trials if rule.kind == "derivative" else identity_trials
        return outcome_of(trials_of(claim), _IDENTITIES.times(effort))
    entry = Entry(claim)
    outcome = outcome_of(entry.trials(), _INTEGRALS.times(effort))
    if outcome.status == PASSED and (detail := entry.counterexample_outside(effort - 1)):
        return Outcome(FAILED, detail, outcome.points)
    return outcome
