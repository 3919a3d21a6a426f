import ast
from fractions import Fraction

import pytest

from defint import InputError, TooLargeError
from defint.formula.syntax import read_formula
from defint.formula.tokens import unknown_function
from defint.limits import MAX_NESTING


@pytest.mark.parametrize(
    ("text", "python"),
    [
        ("2*t^2+1", "2*t**2+1"),
        ("-t^2", "-(t**2)"),
        ("2^3^x", "2**(3**x)"),
        ("t^-a*b", "(t**(-a))*b"),
        ("a/b*c-d+e", "(((a/b)*c)-d)+e"),
        ("exp(−p·t) × t²", "exp(-p*t) * t**2"),
        ("t⁻¹⁰", None),
        ("π/∞", "pi/oo"),
        ("\u00a0a\n+ b\u200b", "a+b"),
        ("hyper((), (a,), [z])", "hyper((), (a,), [z])"),
        ("not a > 0 and 0 < b <= 1 or True", "((not (a > 0)) and 0 < b <= 1) or True"),
        ("(a ≥ 0) & ~(b = 1) | (c ≠ 2)", "a >= 0 and not b == 1 or c != 2"),
        ("（ａ＋１）", "(a+1)"),
    ],
)
def test_gives_the_tree_that_python_would(text, python):
    if python is None:
        assert read_formula(text).right.value == -10
    else:
        assert ast.dump(read_formula(text)) == ast.dump(ast.parse(python, mode="eval").body)


def test_python_keywords_are_names():
    assert ast.unparse(read_formula("lambda*in + is")) == "lambda * in + is"


def test_decimals_are_exact():
    assert Fraction(read_formula("0.1000000000000000000001e-3").value) == Fraction(10**21 + 1, 10**25)


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("2t", 2, "`*` is missing between `2` and `t`"),
        ("(a)(b)", 4, "`*` is missing"),
        ("sin t", 5, "`*` is missing between `sin` and `t`"),
        ("exp(-t", 4, "never closed"),
        ("a)", 2, "no opening bracket"),
        ("(a]", 3, "no opening bracket"),
        ("a*", 3, "stops short"),
        ("a*/b", 3, "must come before `/`"),
        ("  ", 1, "empty"),
        ("0,5", 2, "decimal mark"),
        ("n!", 2, "factorial"),
        ("|t|", 1, "Abs"),
        ("Exp[t]", 4, "round brackets"),
        ("a.real", 2, "no meaning"),
        ("f(x=1) if 1 else 2", 8, "missing"),
        ('__import__("os")', 1, "starts with a letter"),
        ("a\x1b", 2, r"'\x1b'"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, column, cause):
    with pytest.raises(InputError) as caught:
        read_formula(text)
    first, _, caret = str(caught.value).split("\n")
    assert first.startswith(f"column {column}: ") and cause in first
    assert caret.index("^") == column + 1


def test_the_caret_stays_true_in_an_excerpt():
    with pytest.raises(InputError) as caught:
        read_formula("a+" * 200 + "$" + "+a" * 200)
    _, excerpt, caret = str(caught.value).split("\n")
    assert len(excerpt) < 90 and excerpt[caret.index("^")] == "$"


TOO_LARGE = {
    "brackets": "(" * 10_000 + "t" + ")" * 10_000,
    "signs": "-" * 10_000 + "t",
    "powers": "t^" * 10_000 + "t",
    "levels": "f(" * 40 + "t" + ")*a*a*a*a*a+a+a+a+a+a" * 40,
    "digits": "9" * 5000,
    "exponent": "1e999999999999",
    "nodes": "t+" * 40_000 + "t",
    "length": "t" * 1_000_000,
}


@pytest.mark.parametrize("kind", TOO_LARGE)
def test_refuses_past_the_limits(kind):
    with pytest.raises(TooLargeError):
        read_formula(TOO_LARGE[kind])


def test_reads_up_to_the_limit_of_nesting():
    assert ast.unparse(read_formula("(" * MAX_NESTING + "t" + ")" * MAX_NESTING)) == "t"


def test_unknown_function_names_the_nearest():
    assert "did you mean `besselj`?" in unknown_function("BesselJ", ["besseli", "besselj"])
    assert unknown_function("frobnicate", ["sin"]) == "unknown function `frobnicate`"
    assert "a*(...)" in unknown_function("a", ["Abs"])
