"""A misprint, or a domain that is too wide, makes a rule of any kind fail."""

import pytest

from defint.rulebook.check import FAILED, INCONCLUSIVE, PASSED, check_rule
from defint.rulebook.kinds import KINDS
from defint.rulebook.rule import Rule

HALF_LINE = ["0", "oo"]
# A true rule, and the change that makes it false. None removes a field.
CASES = {
    "a factor": (
        "rewrite",
        {"match": "erf(z)", "result": "2*z/sqrt(pi)*hyper([1/2], [3/2], -z**2)"},
        {"result": "z/sqrt(pi)*hyper([1/2], [3/2], -z**2)"},
    ),
    "the seventh digit": (
        "rewrite",
        {"match": "sinh(z)", "result": "z*hyper([], [3/2], z**2/4)"},
        {"result": "1.000001*z*hyper([], [3/2], z**2/4)"},
    ),
    "a branch": (
        "identity",
        {"match": "besseli(1/2, z)", "result": "sqrt(2/pi)*sinh(z)/sqrt(z)"},
        {"result": "sqrt(2/(pi*z))*sinh(z)"},
    ),
    "a strip": (
        "tidy",
        {"match": "acosh(cosh(z))", "result": "z", "when": "re(z) > 0 and Abs(im(z)) < pi"},
        {"when": "re(z) > 0"},
    ),
    "a rare case": (
        "integral",
        {
            "match": "exp(a*t)",
            "over": ["0", "1"],
            "result": "Piecewise((E**7/7 - 1/7, a == 7), ((E**a - 1)/a, True))",
        },
        {"result": "Piecewise((E**7/7, a == 7), ((E**a - 1)/a, True))"},
    ),
    "a half plane": (
        "tidy",
        {"match": "atan(1/z)", "result": "pi/2 - atan(z)", "when": "re(z) > 0"},
        {"when": None},
    ),
    "the edge of an inequality": (
        "tidy",
        {"match": "sign(x)", "result": "1", "when": "x > 0"},
        {"when": "x >= 0"},
    ),
    "an integer order": (
        "identity",
        {"match": "besselj(-n, z)", "result": "(-1)**n*besselj(n, z)", "when": "integer(n)"},
        {"when": "integer(2*n)"},
    ),
    "a parameter": (
        "reduction",
        {"match": "hyper([1, 1], [2], z)", "result": "-log(1 - z)/z"},
        {"match": "hyper([1, 1], [3], z)"},
    ),
    "a sign": (
        "derivative",
        {"match": "besselk(0, z)", "by": "z", "result": "-besselk(1, z)"},
        {"result": "besselk(1, z)"},
    ),
    "a value": (
        "integral",
        {"match": "exp(-p*t)*sin(t)", "over": HALF_LINE, "result": "1/(p**2 + 1)", "converges": "re(p) > 0"},
        {"result": "1/(p + 1)"},
    ),
    "a negative scale": (
        "integral",
        {"match": "sin(a*t)/t", "over": HALF_LINE, "result": "pi/2", "when": "a > 0"},
        {"when": "real(a) and a != 0"},
    ),
    "a condition that is not about convergence": (
        "integral",
        {"match": "sin(a*t)/t", "over": HALF_LINE, "result": "pi/2", "when": "a > 0"},
        {"when": "real(a)", "converges": "a > 0"},
    ),
    "a gamma": (
        "mellin",
        {"match": "exp(-x**2)", "result": "gamma(s/2)/2", "converges": "re(s) > 0"},
        {"result": "gamma(s)/2"},
    ),
    "a leading term": (
        "behaviour",
        {"match": "erfc(z)", "at": "oo", "result": "exp(-z**2)*(1/(sqrt(pi)*z) + O(z**-3))", "when": "z > 0"},
        {"result": "exp(-z**2)*(1/(pi*z) + O(z**-3))"},
    ),
    "a bound": (
        "behaviour",
        {"match": "Si(z)", "at": "0", "result": "z + O(z**3)"},
        {"result": "z + O(z**4)"},
    ),
    "a whole series": (
        "behaviour",
        {"match": "erf(z)", "at": "0", "result": "2*z/sqrt(pi)*hyper([1/2], [3/2], -z**2)"},
        {"result": "2*z/sqrt(pi)*hyper([1/2], [3/2], z**2)"},
    ),
    "a missing cut": ("cuts", {"match": "atanh(z)", "cuts": ["1 - z", "1 + z"]}, {"cuts": ["1 - z"]}),
    "a reflection": (
        "limit",
        {"match": "gamma(z)", "moving": ["z"], "result": "gamma(z + 1)/z", "when": "z == 0"},
        {"result": "gamma(z + 2)/z"},
    ),
}


def outcome(kind, fields):
    fields = {key: value for key, value in fields.items() if value is not None}
    return check_rule(Rule("mine", kind, "a test", "mine.toml", fields), effort=3)


@pytest.mark.parametrize("name", CASES)
def test_the_true_rule_passes_and_the_false_one_fails(name):
    kind, fields, misprint = CASES[name]
    assert outcome(kind, fields).status == PASSED
    assert outcome(kind, fields | misprint).status == FAILED


def test_every_kind_has_a_case():
    assert {kind for kind, _, _ in CASES.values()} == set(KINDS)


def test_the_counterexample_gives_the_point_and_both_values():
    found = outcome("rewrite", {"match": "gamma(n)", "result": "n", "when": "n == 4"})
    assert str(found) == "failed: at n = 4: `match` is 6, but `result` is 4"


@pytest.mark.parametrize(
    "fields",
    [
        {"match": "gamma(n)", "result": "1", "when": "nonpositive_integer(n)"},
        {"match": "gamma(z)", "result": "1", "when": "re(z) > 2 and Abs(z) < 1"},
    ],
)
def test_a_rule_never_passes_by_default(fields):
    assert outcome("rewrite", fields).status == INCONCLUSIVE


def test_waves_of_exponential_phase_are_integrated():
    fields = {"match": "sin(a*cosh(t))", "over": HALF_LINE, "result": "pi/2*besselj(0, a)", "when": "a > 0"}
    assert outcome("integral", fields).status == PASSED
