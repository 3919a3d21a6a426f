"""Limits, time-outs, threads and reproducibility."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy as sp

from benchmarks.hunt.checks import FAULTS, examine
from benchmarks.hunt.generator import generate
from defint import TimeLimitError, TooLargeError, deadline, definte, derive

t = sp.Symbol("t")
INTEGRALS = [
    "t**2*besselj(1, a*t)*exp(-p*t)",
    "besselj(0, a*t)*besselj(1, b*t)",
    "t**(s - 1)*besselk(nu, a*t)*cos(y*t)",
    "(exp(-a*t) - cos(b*t))/t",
    "besselj(1, t)*bessely(0, t)*exp(-p*t)",
    "log(t)/(t**2 + a**2)**2",
    "t**3/(exp(a*t) - 1)",
    "erf(a*sqrt(t))*t*exp(-p*t)",
]


def nested(depth):
    expr = t
    for _ in range(depth):
        expr = sp.sin(expr, evaluate=False)
    return expr


@pytest.mark.parametrize(
    "expr",
    [lambda: sp.sin(t) ** 10**6, lambda: sp.legendre(10**6, t, evaluate=False), lambda: nested(2000)],
    ids=["exponent", "degree", "nesting"],
)
def test_input_past_the_limits_is_refused(expr):
    with pytest.raises(TooLargeError):
        definte(expr(), (t, 0, 1))


def test_a_timeout_works_in_a_thread_and_leaves_the_engine_sound(calc):
    problem = calc.problem(INTEGRALS[2])
    expected = definte(*problem)
    with ThreadPoolExecutor(1) as pool, pytest.raises(TimeLimitError):
        pool.submit(definte, *problem, timeout=1e-9).result()
    assert definte(*problem) == expected


@pytest.mark.parametrize("text", INTEGRALS[:4])
def test_an_interrupt_at_any_checkpoint_leaves_the_engine_sound(calc, monkeypatch, text):
    expected = calc.solve(text)
    for count in range(1, 40, 3):
        ticks = iter(range(count))

        def clock(ticks=ticks):
            if next(ticks, None) is None:
                raise KeyboardInterrupt
            return 0

        with monkeypatch.context() as patch:
            patch.setattr(deadline, "time", type("Clock", (), {"monotonic": staticmethod(clock)}))
            try:
                assert definte(*calc.problem(text), conds="separate", timeout=1) == expected
            except KeyboardInterrupt:
                continue
    assert calc.solve(text) == expected


def test_eight_threads_agree_with_one(calc):
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            together = list(pool.map(calc.solve, INTEGRALS * 2))
    finally:
        sys.setswitchinterval(interval)
    assert together == [calc.solve(text) for text in INTEGRALS] * 2


def test_answers_depend_neither_on_the_hash_seed_nor_on_earlier_calls():
    script = (
        "import sys; from defint import definte; from defint.formula.to_sympy import to_sympy\n"
        "found = {text: definte(to_sympy(text), to_sympy('t'), conds='separate') for text in sys.argv[1:]}\n"
        "print(sorted(map(str, found.items())))"
    )
    outputs = {
        subprocess.run(
            [sys.executable, "-c", script, *order],
            env=os.environ | {"PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed, order in (("1", INTEGRALS), ("2", INTEGRALS[::-1]))
    }
    assert len(outputs) == 1


def test_a_long_sum_is_done(calc):
    terms = range(1, 201)
    assert definte(sp.Add(*(t * sp.exp(-k * t) for k in terms)), t) == sum(
        sp.Rational(1, k**2) for k in terms
    )


@pytest.mark.parametrize("first", range(0, 120, 20))
def test_a_slice_of_the_hunt_finds_no_fault(first):
    findings = [(str(case), examine(case)) for case in map(generate, range(first, first + 20)) if case]
    assert not [each for each in findings if each[1].status in FAULTS]
    assert any(finding.status == "confirmed" for _, finding in findings)


def test_terms_of_a_long_sum_may_diverge_alone():
    terms = [sp.exp(-k * t) for k in range(1, 15)]
    value = definte(sp.Add(*terms, sp.exp(-t) / t, -sp.exp(-2 * t) / t), t)
    assert value == sp.harmonic(14) + sp.log(2)


def test_a_search_without_end_is_given_up(monkeypatch):
    monkeypatch.setattr("defint.driver.integral.WHOLE_EFFORT", 20)
    result = derive(sp.Mul(*(sp.besselj(k, k * t) for k in range(1, 6))) * sp.sin(t) * sp.exp(-t), t)
    assert "too many steps" in result.reason


def test_verification_survives_a_doubly_exponential_argument():
    series = sp.hyper([sp.Rational(1, 3)], [sp.S.Half, 1 + sp.I / 2], -sp.sinh(t))
    assert derive(sp.exp(-5 * t / 2) * series, t).check().status != "disagrees"
