import ast
from contextlib import suppress

import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from defint import InputError
from defint.formula.assumptions import read_assumptions
from defint.formula.syntax import read_formula
from defint.formula.to_sympy import to_sympy
from defint.functions.registry import FUNCTIONS, arities

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)
ATOMS = ["t", "a", "0", "1", "2", "-1", "1/2", "0.25", "I", "pi", "oo", "30", "999", "10**9"]
PIECES = [
    *ATOMS,
    *"+-*/^()[],<>=&|~.; ",
    "**",
    "sin",
    "hyper",
    "Piecewise",
    " and ",
    " not ",
    " real",
    "²",
    "−",
]
soup = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)


def calls(parts):
    def of(name):
        count = (arities(name) or (2,))[-1]
        return st.lists(parts, min_size=count, max_size=count).map(lambda args: f"{name}({', '.join(args)})")

    return st.sampled_from(sorted(FUNCTIONS)).flatmap(of)


def operations(parts):
    joined = st.tuples(parts, st.sampled_from(["+", "-", "*", "/", "**", "*-", "**-"]), parts).map("".join)
    return joined | joined.map("({})".format)


@seeded
@given(st.text(max_size=30) | soup)
def test_any_text_is_read_or_refused(text):
    with suppress(InputError):
        assert isinstance(to_sympy(text), sp.Expr)
    with suppress(InputError):
        assert isinstance(read_assumptions([text]).condition, sp.logic.boolalg.Boolean)


@seeded
@given(st.recursive(st.sampled_from(ATOMS), lambda parts: calls(parts) | operations(parts), max_leaves=6))
def test_any_call_is_built_or_refused(text):
    with suppress(InputError):
        assert isinstance(to_sympy(text), sp.Expr)


@seeded
@given(st.recursive(st.sampled_from(["a", "b", "2", "f(c)"]), operations, max_leaves=8))
def test_arithmetic_parses_as_in_python(text):
    expected = ast.dump(ast.parse(text, mode="eval").body)
    assert ast.dump(read_formula(text)) == expected == ast.dump(read_formula(text.replace("**", "^")))
