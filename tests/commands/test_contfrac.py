import json

import pytest

from defint import InputError
from defint.commands.contfrac import main


@pytest.fixture
def run(capsys):
    def call(*argv):
        assert main([*argv, "--format", "json"]) == 0
        return json.loads(capsys.readouterr().out)

    return call


@pytest.mark.parametrize("series", [["1, 1, 2, 6, 24"], ["[1,1,2,6,24]"], ["--term", "factorial(n)"]])
def test_ways_to_give_a_series(run, series):
    assert run("s", *series, "-n", "4")["alphas"] == ["1", "1", "1", "2", "2"]


def test_coefficients_from_a_file(run, tmp_path):
    path = tmp_path / "moments.txt"
    path.write_text("# factorials\n1\n1\n\n2, 6\n")
    assert run("j", "--file", str(path), "-n", "1")["gammas"] == ["1", "3"]
    path.write_text("1\n1 +\n")
    with pytest.raises(InputError, match="line 2"):
        run("j", "--file", str(path))


def test_quotient_and_value(run):
    result = run("c", "sin(x)", "--over", "x*cos(x)", "-n", "12", "--at", "x=pi/4", "--digits", "10")
    assert (result["powers"], result["value"]) == ([2] * 12, "1.273239545")


def test_delta_and_riccati_agree(run):
    assert run("delta", "tan(z)") == run("riccati", "1", "0", "1")
    assert run("riccati", "1", "-1", "0", "-k", "2", "-n", "4")["ds"] == ["1", "1", "1", "2"]


def test_ratio_and_relation(run):
    result = run("ratio", "[a, b]", "c", "z", "--shift", "1,1,1", "-n", "1")
    assert result["convergence"].endswith("re(z) < 1/2")
    assert run("relation", "[]", "[c]", "z", "1", "-1") == {"G0": "c*(c - 1)", "G1": "z", "G2": "-c*(c - 1)"}
    assert run("relation", "a", "c", "z", "-1,0", "(1, 0)")["G2"] in ("a", "-a")


def test_first_negative(run):
    term = "2*factorial(n) - 1/(n + 1)^2"
    assert run("negative", "--term", term, "-n", "9")["first_negative"] == 6
    assert run("negative", "--term", term, "-n", "5")["first_negative"] is None


def test_the_way_back(run):
    assert run("series", "--alphas", "1,1,1,2,2")["coefficients"] == ["1", "1", "2", "6", "24"]
    assert run("series", "--gammas", "1,3", "--betas", "1", "--table")["row_2"] == ["2", "4", "1"]


@pytest.mark.parametrize(
    ("style", "expected"), [("text", "1/(1 - t/("), ("latex", r"\cfrac"), ("pretty", "-----")]
)
def test_formats(capsys, style, expected):
    main(["s", "exp(t)", "-n", "2", "--format", style])
    assert expected in capsys.readouterr().out


@pytest.mark.parametrize(
    ("argv", "cause"),
    [
        (["s", "cos(t)"], "no S-fraction"),
        (["s"], "give the series"),
        (["s", "exp(a*b)"], "--var"),
        (["s", "__import__('os')"], "column"),
        (["s", "exp(t)", "--at", "1"], "NAME=VALUE"),
        (["s", "--term", "1/n"], "at n = 0"),
        (["negative", "--term", "n"], "-n"),
        (["series", "--gammas", "1"], "--betas"),
        (["riccati", "1", "2", "1", "-k", "1"], "Definition 4"),
    ],
)
def test_refusals(argv, cause):
    with pytest.raises(InputError, match=cause):
        main(argv)
