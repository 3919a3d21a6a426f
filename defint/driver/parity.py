"""An integral that is even or odd in a parameter is known for both its signs."""

from __future__ import annotations

from defint.algebra import directions as d
from defint.algebra.arithmetic import sqrt
from defint.algebra.calls import call
from defint.algebra.complex_parts import im, re
from defint.algebra.conditions import equal, unequal
from defint.algebra.nodes import MINUS_ONE, ONE, Expr, Fn, Sym, symbol
from defint.algebra.properties import where
from defint.algebra.traversal import map_functions, substitute
from defint.driver.stages import STAGES
from defint.integrate.problem import Answer, Problem
from defint.integrate.rewriting import parity
from defint.integrate.solver import Solver


def by_symmetry(answer: Answer, x: Sym, twin: Sym, sign: Expr) -> Answer:
    """An answer that is even (sign 1) or odd (sign -1) in x."""
    if where(twin) == d.RIGHT_HALF:
        size = sqrt(x * x)
        return (
            answer.times(ONE if sign is ONE else x / twin).substituted({twin: size}).provided(unequal(re(x)))
        )
    real = symbol(f"{x.name}#real", d.REAL)
    size = call("Abs", real)
    mirrored = answer.substituted({twin: size})
    if sign is MINUS_ONE:
        forms = (mirrored.value * call("sign", real), mirrored.value * real / size)
        mirrored = Answer(min(forms, key=len), mirrored.condition)
    return mirrored.substituted({real: x}).provided(equal(im(x)), unequal(x))


def parity_in(x: Sym, problem: Problem) -> Expr | None:
    """1 or -1 if the integral is even or odd in x, by the form of its integrand."""
    if x in problem.lo.free | problem.hi.free | problem.facts.condition.free:
        return None
    solver = Solver(STAGES)

    def unturned(function: Fn) -> Expr:
        if function not in problem.functions and x in function.args[-1].free and function.name != "hyper":
            original = call(function.name, *function.args[:-1], -function.args[-1])
            if (
                original in problem.functions
                and (sign := parity(function, problem.context, solver)) is not None
            ):
                return sign * original
        return function

    t = problem.t
    for turn in ({x: -x}, {x: -x, t: -t}) if problem.lo == -problem.hi else ({x: -x},):
        turned = map_functions(substitute(problem.integrand, turn), unturned)
        for sign in (ONE, MINUS_ONE):
            if turned == sign * problem.integrand:
                return sign
    return None
