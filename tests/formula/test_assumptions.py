import pytest
import sympy as sp

from defint import InputError
from defint.formula.assumptions import read_assumptions
from defint.formula.integral import read_integral


@pytest.mark.parametrize(
    ("texts", "facts", "rest"),
    [
        (["a>0"], {"a": "positive"}, "True"),
        (["0 >= a"], {"a": "nonpositive"}, "True"),
        (["n integer", "x real"], {"n": "integer", "x": "real"}, "True"),
        (["n is a non-negative integer"], {"n": "integer nonnegative"}, "True"),
        (["integer(n) and n > 0"], {"n": "integer positive"}, "True"),
        (["a, b > 0; m, n integers"], {"a": "positive", "b": "positive", "m": "integer"}, "True"),
        (["a>b"], {"a": "real", "b": "real"}, "a > b"),
        (["a>b", "b>0"], {"a": "positive", "b": "positive"}, "a > b"),
        (["0<a<1"], {"a": "positive"}, "a < 1"),
        (["a < -1"], {"a": "negative"}, "a < -1"),
        (["re(nu)>-1"], {}, "re(nu) > -1"),
        (["Max(a, b) > 1, c > 0"], {"c": "positive"}, "Max(a, b) > 1"),
    ],
)
def test_simple_assumptions_go_to_the_symbols(texts, facts, rest):
    symbols, condition = read_assumptions(texts)
    assert all(getattr(symbols[name], f"is_{fact}") for name in facts for fact in facts[name].split())
    assert str(condition) == rest


@pytest.mark.parametrize("text", ["a > -1", "a != 0", "a nonzero", "a > 0 or b > 0 and a < 1", "re(a) > 0"])
def test_assumes_no_more_than_is_said(text):
    symbols, condition = read_assumptions([text])
    assert symbols["a"].is_nonnegative is None and condition is not sp.true
    assert symbols["a"].is_real is (True if text == "a > -1" else None)


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["a>0", "a<0"], "cannot all hold"),
        (["a positive", "a < -1"], "cannot all hold"),
        (["a postive"], "did you mean `positive`"),
        (["a"], "a condition is needed"),
        (["pi real"], "is a constant"),
    ],
)
def test_errors(texts, message):
    with pytest.raises(InputError, match=message):
        read_assumptions(texts)


@pytest.mark.parametrize(("integrand", "variable"), [("a*t", "t"), ("exp(-x)*pi", "x"), ("2", "t")])
def test_the_variable_is_t_or_the_only_symbol(integrand, variable):
    assert read_integral(integrand).limits == (sp.Symbol(variable), 0, sp.oo)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("a*x",), r"name the variable \(a or x\)"),
        (("x", None, "0", "x"), "name the variable"),
        (("exp(-t)", "T"), "has t and no T"),
        (("x", "pi"), "name of a symbol"),
        (("t", None, "0", "2pi"), "in the upper limit, column 2"),
        (("t", None, None, None, ["t > 1"]), "as limits"),
    ],
)
def test_an_unclear_integral_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        read_integral(*arguments)
