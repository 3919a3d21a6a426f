import pytest

from defint.batch.comparison import compare, written_precision
from defint.formula.assumptions import read_assumptions
from defint.formula.to_sympy import to_sympy


@pytest.mark.parametrize(
    ("value", "expected", "assume", "status"),
    [
        ("1/a - 1/(a + 1)", "1/(a^2 + a)", "", "passed"),
        ("gamma(a)*gamma(1 - a)", "pi/sin(pi*a)", "0 < a < 1", "passed"),
        ("sin(a)^2 + cos(a)^2 - 1", "0", "", "passed"),
        ("1/sqrt(a^2)", "1/a", "re(a) > 0", "passed"),
        ("1/sqrt(a^2)", "1/a", "a real", "mismatch"),
        ("Min(a, b)", "a", "a, b > 0", "mismatch"),
        ("cos(pi*n)", "(-1)^n", "n integer", "passed"),
        ("a", "b", "", "mismatch"),
        ("1", "1 + 1/10^10", "", "mismatch"),
        ("1/10^30", "2/10^30", "", "mismatch"),
        ("1/10^30", "0", "", "mismatch"),
        ("sqrt(pi)/2", "0.886227", "", "passed"),
        ("sqrt(pi)/2", "0.886229", "", "mismatch"),
        ("sqrt(pi)/2", "0.9", "", "mismatch"),
        ("1", "1/(sin(a)^2 + cos(a)^2 - 1)", "", "inconclusive"),
    ],
)
def test_compares_by_value(value, expected, assume, status):
    symbols, domain = read_assumptions([assume])
    outcome = compare(
        to_sympy(value, symbols), to_sympy(expected, symbols), domain, written_precision(expected)
    )
    assert outcome[0] == status and bool(outcome[1]) == (status != "passed")
