import json
import subprocess
import sys
import time

import mpmath
import pytest

from defint import __version__
from defint.cli import main

LAPLACE = "t^2*besselj(1,a*t)*exp(-p*t)"
OUT_OF_REACH = "exp(-t)*sin(sin(t))*gamma(t + 1)^-t"
RULE = """
[[rule]]
id = "mine.decay"
match = "decay(z)"
result = "exp(-z)"
source = "definition"

[[rule]]
id = "mine.misprint"
match = "exp(-t)*tanh(t)*besselj(0, t)"
over = ["0", "oo"]
result = "7"
source = "a misprint"
"""


@pytest.fixture
def run(capsys):
    def command(*arguments):
        return main(arguments), *capsys.readouterr()

    return command


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "mine.toml").write_text(RULE, encoding="utf-16")
    return str(tmp_path / "mine.toml")


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        ((LAPLACE, "--assume", "a>0", "--assume", "p>0"), "3*a*p/(a**2 + p**2)**(5/2)\n"),
        (("exp(-p*t)",), "1/p\nif re(p) > 0\n"),
        (("exp(-p*t)", "--assume", "re(p) > 0"), "1/p\n"),
        (("exp(-x**2)", "--from", "-oo"), "sqrt(pi)\n"),
        (("-a*x", "--var", "x", "--from", "-1", "--to", "0"), "a/2\n"),
        (("-hermite(1, t)", "--from=-1", "--to=0"), "1\n"),
        (("exp(−lambda*t)", "--assume", "lambda>0", "--latex"), "\\frac{1}{\\lambda}\n"),
    ],
)
def test_prints_the_answer_and_its_conditions(run, arguments, output):
    assert run(*arguments) == (0, output, "")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (("1/t", "--to", "1"), 1, "diverges at t = 0"),
        ((OUT_OF_REACH,), 1, "unsolved: "),
        ((LAPLACE, "--timeout", "1e-9"), 1, "time limit"),
        (("t*besslj(0,t)",), 2, "column 3: unknown function `besslj`; did you mean `besselj`?"),
        (("9**9**9",), 2, "digits"),
        (("t", "+", "1"), 2, "needs quotes"),
        (("bacth", "suite.csv"), 2, "did you mean `defint batch`?"),
        (("t", "--timeout", "-1"), 2, "above 0"),
        (("t", "--rules", "no-such.toml"), 2, "no-such.toml"),
        (("exp(-a*t)", "--at", "b=1"), 2, "no parameter `b`"),
        (("exp(-a*t)", "--at", "a"), 2, "NAME=VALUE"),
        (("exp(-a*t)", "--assume", "a>0", "--at", "a=-1"), 2, "against"),
        (("exp(-a*t)", "--assume", "a>2", "--at", "a=1"), 2, "against"),
        ((), 2, "INTEGRAND"),
    ],
)
def test_exit_code_and_reason(run, arguments, code, message):
    status, output, errors = run(*arguments)
    assert (status, output) == (code, "") and message in errors


@pytest.mark.parametrize(
    ("arguments", "code", "status"),
    [
        (("exp(-p*t)",), 0, "solved"),
        (("1/t",), 1, "divergent"),
        ((OUT_OF_REACH,), 1, "unsolved"),
        (("2t",), 2, "error"),
    ],
)
def test_json_for_every_outcome(run, arguments, code, status):
    outcome = run(*arguments, "--json")
    report = json.loads(outcome[1])
    assert (outcome[0], report["status"]) == (code, status)
    assert report.get("reason") or (report["value"], report["condition"]) == ("1/p", "re(p) > 0")


def test_steps_name_rules_and_sources(run):
    steps = json.loads(run(LAPLACE, "--steps", "--json")[1])["steps"]
    output = run(LAPLACE, "--steps")[1]
    assert steps and all(f"stage {s['stage']}, {s['rule']} ({s['source']})" in output for s in steps)


def test_certified_digits(run):
    status, output, _ = run("exp(-a*t^2)/b", "--at", "a=1/2, b=0.1", "--digits", "50")
    with mpmath.workdps(60):
        assert status == 0 and mpmath.nstr(10 * mpmath.sqrt(mpmath.pi / 2), 50) in output


@pytest.mark.parametrize(
    ("point", "code", "message"), [(("--at", "p=-1"), 1, "re(p) > 0"), (("--digits", "5"), 2, "--at p=")]
)
def test_no_number_where_the_answer_is_not_known_to_hold(run, point, code, message):
    status, output, errors = run("exp(-p*t)", *point)
    assert (status, output) == (code, "1/p\nif re(p) > 0\n") and message in errors


def test_a_users_function(run, rules):
    status, output, _ = run("t*decay(2*t)", "--rules", rules)
    assert (status, output) == (0, "1/4\n")


def test_verify(run, rules):
    status, output, _ = run("besselj(0, t)*exp(-t)", "--verify")
    assert status == 0 and "check: agrees" in output
    status, output, _ = run("exp(-t)*tanh(t)*besselj(0, t)", "--verify", "--rules", rules)
    assert status == 1 and "check: disagrees" in output


def test_notes_a_likely_slip(run):
    assert "Euler's number is E" in run("e^(-t)")[2]
    assert "does not depend on b" in run("exp(-a*t)", "--assume", "b>0")[2]


def test_help_and_version_need_no_sympy():
    script = (
        "import sys; from defint.cli import main\n"
        "codes = [main(['--version']), main(['--help']), main(['batch', '--help'])]\n"
        "sys.exit(any(codes) or 'sympy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.startswith(f"defint {__version__}\nusage: defint")


def test_runs_as_a_module():
    done = subprocess.run([sys.executable, "-m", "defint", "1/t"], capture_output=True, text=True)
    assert done.returncode == 1 and "diverges" in done.stderr


def test_the_time_limit_ends_work_that_never_checks_it(run, monkeypatch):
    def endless(*arguments, **options):
        while True:
            time.sleep(0.01)

    monkeypatch.setattr("defint.Engine.derive", endless)
    status, _, errors = run("exp(-t)", "--timeout", "0.2")
    assert status == 1 and "time limit of 0.2 s" in errors


@pytest.mark.parametrize("options", [(), ("--latex",)])
def test_an_answer_with_very_long_numbers_prints(run, options):
    status, output, _ = run("sin(10^3000*t)*exp(-t) + sqrt(10^3000 + 7)*exp(-t)", *options)
    assert status == 0 and "1" + "0" * 5999 + "1" in output
