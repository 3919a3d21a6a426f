import pickle
import re

import pytest
import sympy as sp
from sympy import besselj, exp, oo

from defint import Engine, VerificationError, definte, derive
from defint.numeric.verify import verify_integral

x, a, p = sp.symbols("x a p", positive=True)
PLANTED = """
format = 1
[[rule]]
id = "planted"
kind = "integral"
match = "exp(-p*t)*gamma(t + 1)"
over = ["0", "1"]
result = "p"
source = "made up"
"""


def test_steps_show_rules_sources_and_each_stage():
    derivation = derive(x**2 * besselj(1, a * x) * exp(-p * x), x)
    assert {step.stage for step in derivation.steps} == {1, 2, 3}
    assert all(step.rule_id and step.source and step.before != step.after for step in derivation.steps)
    assert derivation.steps[-1].after == derivation.value
    assert all(str(step) in str(derivation) for step in derivation.steps)
    for step in derivation.steps:
        assert step.before.free_symbols | step.after.free_symbols <= {x, a, p}
        if step.stage == 2:
            assert verify_integral(step.before.function, step.before.limits[0], step.after)


def test_helper_symbols_avoid_the_names_of_the_user():
    epsilon = sp.Symbol("epsilon", positive=True)
    text = str(derive((exp(-epsilon * x) - exp(-p * x)) * besselj(0, x) / x, x))
    assert not re.search(r"[$#?%]|nudge|\bt\b", text)
    limits = [s.before for s in derive(sp.log(x) * x**epsilon * sp.besselk(0, x), x).steps]
    assert all(limit.args[1].name != "epsilon" for limit in limits if isinstance(limit, sp.Limit))


def test_the_whole_line_and_conditions_read_plainly():
    c, s = sp.symbols("c s")
    assert "-1*oo" not in str(derive(sp.cos(a * x) / (x**2 + 1), (x, -oo, oo)))
    last = str(derive(x ** (s - 1) * exp(-c * x), x)).splitlines()[-1]
    assert last.startswith("if ") and " and " in last and "&" not in last


def test_the_reason_names_the_stage_and_the_expression():
    derivation = derive(sp.gamma(x + 1) * exp(-(x**2)), x)
    assert not derivation.solved and derivation.reason in str(derivation)
    assert "stage 1 has no hypergeometric form for gamma(x + 1)" in derivation.reason
    assert "stage 2" in derivation.reason and "exp(-x**2)" in derivation.reason
    assert derivation.check().status == "inconclusive"


@pytest.mark.parametrize("integrand", [besselj(1, a * x) * exp(-x), sp.Function("f_1")(x) * exp(-x)])
def test_latex_is_balanced_and_a_derivation_pickles(integrand):
    derivation = derive(integrand, x)
    latex = derivation._repr_latex_()
    assert latex.count("$") == 2 and latex.count("{") == latex.count("}")
    assert not any("_" in words for words in re.findall(r"\\text\{(.*?)\}", latex))
    assert str(pickle.loads(pickle.dumps(derivation))) == str(derivation)


@pytest.mark.parametrize(
    ("integrand", "limits"),
    [(sp.sin(a * x) / x, x), (besselj(0, a * x), x), (sp.log(x) / sp.sqrt(1 - x**2), (x, 0, 1))],
)
def test_check_agrees(integrand, limits):
    assert derive(integrand, limits).check().status == "agrees"
    assert definte(integrand, limits, verify=True) == definte(integrand, limits)


def test_a_planted_wrong_entry_is_caught(tmp_path):
    (tmp_path / "wrong.toml").write_text(PLANTED)
    engine, problem = Engine([tmp_path / "wrong.toml"]), (exp(-p * x) * sp.gamma(x + 1), (x, 0, 1))
    assert engine.definte(*problem) == p
    assert engine.derive(*problem).check().status == "disagrees"
    with pytest.raises(VerificationError, match="quadrature gives"):
        engine.definte(*problem, verify=True)


def test_what_can_not_be_checked_warns():
    with pytest.warns(RuntimeWarning, match="not verified"):
        assert definte(sp.DiracDelta(x - 1) * exp(-x), x, verify=True) == exp(-1)
