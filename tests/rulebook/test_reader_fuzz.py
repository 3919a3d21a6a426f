"""Whatever a rule file holds, it loads or is refused with its name."""

import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from defint import InputError
from defint.rulebook.book import Rulebook
from defint.rulebook.kinds import KINDS

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
RULES = [
    {"id": "a", "source": "s", "match": "f(a, z)", "result": "hyper([a], [], z)", "when": "re(a) > 0"},
    {"id": "b", "source": "s", "match": "exp(-a*t)", "result": "1/a", "over": ["0", "oo"]},
    {"id": "c", "source": "s", "match": "hyper([a], [], z)", "result": "(1 - z)**-a"},
    {"id": "d", "source": "s", "match": "besselj(a, z)", "result": "a*z", "by": "z"},
]
FIELDS = sorted(
    {"id", "kind", "match", "when", "source"}.union(*(k.required + k.optional for k in KINDS.values()))
)
FUNCTIONS = [
    "sin",
    "gamma",
    "besselj",
    "hyper",
    "Piecewise",
    "Max",
    "integer",
    "log",
    "f",
    "list",
    "gt",
    "sqrt",
]
formulas = st.recursive(
    st.sampled_from(["a", "z", "t", "0", "1", "-1", "1/2", "0.5", "oo", "I", "True", "[]", "9"]),
    lambda parts: (
        st.tuples(parts, st.sampled_from(["+", "-", "*", "/", "**", ">", "==", " and "]), parts).map("".join)
        | st.tuples(st.sampled_from([*FUNCTIONS, ""]), st.lists(parts, max_size=3)).map(
            lambda call: f"{call[0]}({', '.join(call[1])})"
        )
    ),
    max_leaves=5,
)
values = (
    formulas
    | st.sampled_from([*KINDS, "", 1, 2.5, True])
    | st.lists(formulas | st.integers(0, 2), max_size=3)
)


def as_toml(rule):
    return "[[rule]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in rule.items())


def loads_or_is_refused(path, content):
    path.write_bytes(content)
    try:
        assert all(rule.pattern is not None for rule in Rulebook([path]).user_rules)
    except InputError as error:
        assert path.name in str(error)


@seeded
@given(st.sampled_from(RULES), st.dictionaries(st.sampled_from(FIELDS), values, max_size=2))
def test_any_fields(tmp_path, rule, changes):
    loads_or_is_refused(tmp_path / "mine.toml", as_toml(rule | changes).encode())


@seeded
@given(st.sampled_from(RULES), st.sampled_from(["match", "result", "when"]), formulas)
def test_any_formula(tmp_path, rule, field, formula):
    loads_or_is_refused(tmp_path / "mine.toml", as_toml(rule | {field: formula}).encode())


@seeded
@given(st.sampled_from(RULES), st.integers(0, 100), st.integers(0, 10), st.binary(max_size=4))
def test_any_damage(tmp_path, rule, start, length, patch):
    content = as_toml(rule).encode()
    loads_or_is_refused(tmp_path / "mine.toml", content[:start] + patch + content[start + length :])


@pytest.mark.parametrize("result", ["9**9**9", '__import__("os")', "(" * 10_000, "1/0"])
def test_a_hostile_formula_is_refused(tmp_path, result):
    (tmp_path / "mine.toml").write_text(as_toml(RULES[0] | {"result": result}))
    with pytest.raises(InputError, match="mine.toml: rule a"):
        Rulebook([tmp_path / "mine.toml"])
