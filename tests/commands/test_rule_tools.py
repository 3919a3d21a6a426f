"""`defint check` and `defint rules`, as a specialist uses them."""

import json
from pathlib import Path

import pytest

from defint.cli import main
from defint.rulebook.formulas import GUARDS
from defint.rulebook.kinds import KINDS, WORDS

DOCS = Path(__file__).resolve().parents[2] / "docs"
DAWSON = {"match": "dawson(z)", "result": "z*hyper([1], [3/2], -z**2)"}
SINE = {"match": "sin(z)", "result": "z*hyper([], [3/2], -z**2/4)"}
LAPLACE = {"match": "exp(-p*t)", "over": ["0", "oo"], "result": "1/p", "converges": "re(p) > 0"}


def as_toml(*rules):
    entries = ({"id": f"r{n}", "source": "a test", **rule} for n, rule in enumerate(rules, 1))
    return "".join("[[rule]]\n" + "".join(f"{k} = {json.dumps(v)}\n" for k, v in e.items()) for e in entries)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, rules=()):
        if rules:
            Path("mine.toml").write_text(as_toml(*rules), encoding="utf-8")
        status = main(arguments)
        return status, "".join(capsys.readouterr())

    return run


@pytest.fixture
def check(run):
    return lambda *rules: run("check", "mine.toml", rules=rules)


def test_true_rules_pass(check):
    slope = {"match": "dawson(z)", "by": "z", "result": "1 - 2*z*dawson(z)"}
    assert check(DAWSON, slope, LAPLACE) == (0, "new function: dawson\n3 passed\n")


@pytest.mark.parametrize(
    "wrong",
    [
        {"match": "dawson(z)", "by": "z", "result": "1 - z*dawson(z)"},
        {"match": "dawson(z)", "result": "exp(-z**2)*erfi(z)"},
        {"match": "dawson(t)/t", "over": ["0", "oo"], "result": "pi/4"},
    ],
)
def test_rules_about_a_new_function_are_held_against_its_definition(check, wrong):
    status, output = check(DAWSON, wrong)
    assert status == 1 and "mine.toml: rule r2: failed: " in output and "1 passed, 1 failed" in output


def test_a_definition_in_two_cases(check):
    right = {"match": "tent(x)", "result": "exp(-x)", "when": "x >= 0"}
    left = {"match": "tent(x)", "result": "exp(x)", "when": "x <= 0"}
    assert check(right, left)[0] == 0
    assert "failed: at x = 0" in check(right, left | {"result": "2*exp(x)"})[1]


def test_a_name_that_differs_from_a_known_one_in_case_is_pointed_out(check):
    assert "not the same as besselj" in check({"match": "BesselJ(nu, z)", "result": "z"})[1]


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ([SINE | {"when": "z > 1 and z < 0"}], "no values were found"),
        ([SINE, SINE | {"when": "z > 0"}], "the earlier rule r1"),
        (
            [LAPLACE, LAPLACE | {"match": "exp(-2*t)", "result": "1/2", "converges": "True"}],
            "earlier rule r1",
        ),
        ([{"match": "tan(z)", "result": "sin(z)/cos(z)"}], "holds its pattern as"),
        ([{"match": "2*sin(z)*cos(z)", "result": "sin(2*z)"}], "a function or a product of two"),
        ([{"match": "erf(a*b)", "result": "1 - erfc(a*b)"}], "can't be worked out"),
    ],
)
def test_a_rule_that_can_never_fire_gets_a_warning(check, rules, cause):
    output = check(*rules)[1]
    assert f"rule r{len(rules)}: warning: it can never fire: " in output and cause in output


def test_a_special_case_before_the_general_one_gets_none(check):
    assert check(SINE | {"when": "z > 0"}, SINE) == (0, "2 passed\n")


@pytest.mark.parametrize(
    "pair",
    [
        [{"match": "ping(z)", "result": "2*pong(z)"}, {"match": "pong(z)", "result": "ping(z + 1)"}],
        [{"match": "erf(z)", "result": "1 - erfc(z)"}, {"match": "erfc(z)", "result": "1 - erf(z)"}],
    ],
)
def test_rules_that_loop_are_named(run, check, pair):
    integrand = pair[0]["match"].replace("z", "t") + "*exp(-t)"
    for status, output in (check(*pair), run(integrand, "--rules", "mine.toml")):
        assert status == 2 and all(word in output for word in ("loop", "r1", "r2"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"result": "z**1001"}, "limit of 1,000"),
        ({"result": "(1 + z**100)**100"}, "limit of 1,000"),
        ({"match": "f(n, z)", "result": "z**(n + 5000)"}, "limit of 1,000"),
        ({"result": "legendre(10**6, z)"}, "limit of 1,000"),
        ({"result": "hyper([-10**9], [], z)"}, "limit of 1,000"),
        ({"result": "e**z"}, "Euler's number is E"),
        ({"result": "voigt(z)"}, "a new one needs a rewrite rule"),
        ({"by": "w"}, "must name a parameter"),
        ({"limit_in": "nu"}, "must name a parameter"),
        ({"kind": "tidy", "use": "often"}, "the choices are"),
        ({"match": "hyper((1,), (2,), z)"}, "square brackets"),
        ({"over": ["0", "1"]}, "must hold t"),
        ({"match": "exp(-z*t)", "over": ["0", "inf"]}, "written oo"),
        ({"kind": "mellin", "match": "exp(-x)", "result": "sin(s)"}, "quotient of gammas"),
    ],
)
def test_a_file_that_is_not_valid_is_refused(check, change, cause):
    status, output = check(SINE | change)
    assert status == 2 and "mine.toml: rule r1" in output and cause in output


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_files_as_windows_saves_them(run, encoding):
    Path("mine").mkdir()
    text = 'format = "1"\n' + as_toml(SINE).replace("-z", "\N{MINUS SIGN}z")
    Path("mine/RULES.TOML").write_text(text, encoding=encoding, newline="\r\n")
    Path("mine/._RULES.toml").write_bytes(b"\0\5\26\7")
    assert run("check", "mine") == (0, "1 passed\n")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"r1"', "\u201cr1\u201d", "straight quotes"),
        ("id = ", "id =\u00a0", "non-breaking"),
        ('"sin(z)"', "sin(z)", "goes in quotes"),
        ("a test", "\\alpha", "backslash"),
        ("[[rule]]", "```toml\n[[rule]]", "Markdown fence"),
        ("[[rule]]", "format = 2\nfuture = 1\n[[rule]]", "needs a newer defint"),
    ],
)
def test_a_slip_in_typing_is_named(run, old, new, cause):
    Path("mine.toml").write_text(as_toml(SINE).replace(old, new), encoding="utf-8")
    status, output = run("check", "mine.toml")
    assert status == 2 and cause in output


def test_only_some_rules(run):
    rules = SINE, LAPLACE | {"result": "2/p"}
    assert run("check", "mine.toml", "--only", "r1", rules=rules) == (0, "1 passed\n")
    assert run("check", "mine.toml", "--only", "r3")[0] == 2


def test_a_new_function_is_integrated_verified_and_evaluated(run):
    back = {"match": "hyper([1], [3/2], -z**2)", "result": "dawson(z)/z"}
    arguments = "--rules", "mine.toml", "--verify"
    status, output = run("dawson(t)/t", *arguments, "--steps", rules=[DAWSON, back])
    assert status == 0 and all(part in output for part in ("r1 (a test)", "pi**(3/2)/4", "check: agrees"))
    status, output = run("exp(-t^2)*sin(2*a*t)", *arguments, "--assume", "a>0", "--at", "a=1")
    assert status == 0 and all(part in output for part in ("dawson(a)\n", "check: agrees", "0.5380795069"))
    assert run("dawson(1, t)", *arguments) == (
        2,
        "defint: dawson(1, t): the rules define dawson with 1 argument\n",
    )


def test_the_domain_of_a_new_function_joins_the_condition(run):
    rules = [{"match": "bump(c, x)", "result": "x**c*exp(-x)/gamma(c + 1)", "when": "re(c) > 0 and x > 0"}]
    assert run("bump(c, t)", "--rules", "mine.toml", rules=rules) == (0, "1\nif re(c) > 0\n")
    status, output = run("bump(-1/2, t)", "--rules", "mine.toml")
    assert status == 1 and "no rule that defines" in output


def test_an_entry_vouches_for_convergence_where_the_behaviour_is_unknown(run):
    entry = {"match": "t**(s - 1)*LambertW(t)", "over": ["0", "oo"], "result": "(-s)**-s*gamma(s)/s"}
    rules = [entry | {"converges": "-1 < re(s) < 0"}]
    assert run("LambertW(t)/t^(3/2)", "--rules", "mine.toml", rules=rules) == (0, "2*sqrt(2)*sqrt(pi)\n")
    assert run("LambertW(t)/sqrt(t)", "--rules", "mine.toml")[0] == 1


def test_rules_are_found_by_all_words(run):
    status, output = run("rules", "STRUVEH", "--kind", "mellin", "bessely(nu,x)")
    assert status == 0 and all("struveh" in line and "mellin" in line for line in output.splitlines())
    assert run("rules", "dawson(", "--rules", "mine.toml", rules=[DAWSON]) == (
        0,
        "r1  rewrite     dawson(z)\n",
    )
    assert run("rules", "no-such-word")[0] == 1


def test_rules_in_full_can_be_copied_into_a_file(run):
    Path("copy.toml").write_text(run("rules", "--full", "airyai(", "rewrite")[1], encoding="utf-8")
    assert run("check", "copy.toml")[0] == 0


def test_the_catalogue_is_current(run):
    is_current = run("rules", "--markdown")[1] == (DOCS / "catalogue.md").read_text(encoding="utf-8")
    assert is_current, "run: defint rules --markdown > docs/catalogue.md"


def test_the_reference_names_every_kind_field_and_guard():
    text = (DOCS / "rule-format.md").read_text(encoding="utf-8")
    fields = (field for kind in KINDS.values() for field in kind.required + kind.optional)
    words = (word for choices in WORDS.values() for word in choices)
    assert [name for name in (*KINDS, *fields, *GUARDS, *words) if f"`{name}`" not in text] == []
