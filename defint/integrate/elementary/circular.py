"""Integrands in which t stands only under sines and cosines: Bioche's substitutions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import add, exp, mul, power, terms_of
from defint.algebra.calls import call
from defint.algebra.expansion import as_linear, collect, expand
from defint.algebra.nodes import HALF, INFINITY, ONE, PI, ZERO, Add, E, Expr, Fn, Mul, Num, Sym, symbol
from defint.algebra.properties import as_int, is_integer
from defint.algebra.traversal import map_children, replace, substitute
from defint.asymptotics.circle import by_pythagoras
from defint.integrate.elementary import OutOfReach
from defint.integrate.elementary.changes import Change, U, of_square, tidied
from defint.integrate.elementary.interval import INFINITE, across, is_smooth, sign_on
from defint.integrate.elementary.polynomials import is_rational
from defint.integrate.elementary.quadratic_roots import radicands
from defint.integrate.elementary.rational import of_rational
from defint.integrate.elementary.waves import cartesian
from defint.integrate.pieces import CannotSplit, Undecided, smooth_pieces
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem, total
from defint.integrate.shapes import exponents_of_e
from defint.integrate.substitutions import common_measure, multiple_angle
from defint.integrate.sums import sum_of
from defint.rulebook.rule import T_REAL

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

SINE, COSINE = symbol("sine", d.REAL), symbol("cosine", d.REAL)
_MAX_MULTIPLE = 24


def lines_of_waves(problem: Problem) -> dict[Fn, tuple[Expr, Expr]]:
    """Slope and intercept of each sine and cosine, if t stands nowhere else. Else raises OutOfReach."""
    waves = (f for f in problem.functions if f.name in ("sin", "cos"))
    lines = {f: line for f in waves if (line := as_linear(f.args[0], problem.t))}
    names = {f: symbol(f"wave{k}") for k, f in enumerate(lines)}
    if not lines or problem.t in replace(problem.integrand, names).free:  # type: ignore[arg-type]
        raise OutOfReach
    return lines


def positive_rate(rate: Expr | None, problem: Problem) -> Expr:
    if rate is None or problem.facts.where(rate) not in (d.POSITIVE, d.NEGATIVE):
        raise OutOfReach
    return rate if problem.facts.is_positive(rate) else -rate


def in_one_angle(problem: Problem) -> tuple[Expr, Expr, Expr]:
    """The integrand in the sine and cosine of one angle; that angle, and its slope."""
    lines = lines_of_waves(problem)
    rate = positive_rate(common_measure([slope for slope, _ in lines.values()]), problem)
    phases = {expand(intercept * rate / slope) for slope, intercept in lines.values()}
    phase = next(iter(phases)) if len(phases) == 1 and all(map(problem.facts.is_real, phases)) else ZERO
    forms: dict[Expr, Expr] = {}
    for function, (slope, intercept) in lines.items():
        n = as_int(slope / rate) or 0
        if abs(n) > _MAX_MULTIPLE:
            raise OutOfReach
        sine, cosine = (multiple_angle(name, abs(n), SINE * (n // abs(n)), COSINE) for name in ("sin", "cos"))
        s, c = (call(name, expand(intercept - n * phase)) for name in ("sin", "cos"))
        forms[function] = sine * c + cosine * s if function.name == "sin" else cosine * c - sine * s
    return replace(problem.integrand, forms), rate * problem.t + phase, rate


def by_sine_or_cosine(problem: Problem) -> Iterator[Change]:
    """u = sin or cos, where the integrand is odd in the other."""
    form, angle, rate = in_one_angle(problem)
    found = []
    for name, own, other, slope in (("sin", SINE, COSINE, rate), ("cos", COSINE, SINE, -rate)):
        even = of_square(tidied(substitute(form, {own: U}) / (other * slope)), other, 1 - U * U)
        if even is not None:
            found.append(Change("sine or cosine", call(name, angle), even))
    yield from sorted(found, key=lambda change: len(change.integrand))


def _in_tangent(problem: Problem) -> tuple[Expr, Expr]:
    """The integrand in u = tan(angle), and that angle: the whole one if that serves, else the half."""
    form, angle, rate = in_one_angle(problem)
    norm = 1 + U * U
    even = of_square(tidied(substitute(form, {SINE: U * COSINE})), COSINE, 1 / norm)
    if (
        even is None
        and not is_rational(form, SINE, COSINE)
        and (sign := sign_on(call("cos", angle), problem))
    ):
        cosine = sign * power(norm, -HALF)
        even = tidied(substitute(form, {SINE: U * cosine, COSINE: cosine}))
    if even is not None and (norm not in radicands(even, U) or len(radicands(even, U)) == 1):
        return even / (norm * rate), angle
    if not is_rational(form, SINE, COSINE):
        raise OutOfReach
    return tidied(substitute(form, {SINE: 2 * U / norm, COSINE: (1 - U * U) / norm})) * 2 / (
        norm * rate
    ), angle / 2


def by_tangent(problem: Problem) -> Iterator[Change]:
    """On an interval that holds no pole of the tangent."""
    integrand, angle = _in_tangent(problem)
    if sign_on(call("cos", angle), problem):
        yield Change("tangent", call("tan", angle), integrand)


def by_plainer_form(problem: Problem, solver: Solver) -> Answer | None:
    """By Pythagoras's theorem; and 1 + cos(x) and its kin are squares, which matters under a root."""
    t = problem.t

    def visit(node: Expr, is_radicand: bool = False) -> Expr:
        if isinstance(node, Mul) and t in node.free:
            return mul(
                node.coefficient, *(power(visit(b, not is_integer(e)), visit(e)) for b, e in node.factors)
            )
        node = map_children(node, visit)
        if not isinstance(node, Add) or t not in node.free:
            return node
        node = by_pythagoras(node)
        return _as_square(node, t) if is_radicand else node

    integrand = visit(problem.integrand)
    if integrand == problem.integrand or "plainer" in problem.history:
        return None
    problem.context.record(
        1, ("trigonometric.squares", "DLMF 4.21.12, 4.21.28"), problem.integrand, integrand
    )
    try:
        return sum_of(smooth_pieces(problem.with_(integrand, after="plainer")), solver)
    except (CannotSplit, Undecided):
        return None


def _as_square(expr: Expr, t: Sym) -> Expr:
    terms = collect(expr, t)
    constant = terms.pop(ONE, ZERO)
    wave, weight = next(iter(terms.items()), (ZERO, ZERO))
    if (
        len(terms) != 1
        or not isinstance(wave, Fn)
        or wave.name not in ("sin", "cos")
        or weight**2 != constant**2
    ):
        return expr
    angle = wave.args[0] - (PI / 2 if wave.name == "sin" else ZERO)
    return 2 * constant * call("cos" if weight == constant else "sin", angle / 2) ** 2


def by_cartesian_form(problem: Problem, solver: Solver) -> Answer | None:
    """exp(I*t) inside an exponential as cos(t) + I*sin(t), which is how the tables have it."""
    exponent = dict(problem.factors).get(E, ZERO)
    inner = add(
        *(cartesian(term) if exponents_of_e(term, problem.t) else term for term in terms_of(exponent))
    )
    if inner == exponent or "cartesian" in problem.history:
        return None
    return solver.integrate(problem.with_(problem.integrand * exp(inner - exponent), after="cartesian"))


def known_floor(x: Expr, problem: Problem) -> Expr | None:
    if isinstance(known := call("floor", x), Num):
        return known
    where = problem.facts.where
    return next(
        (ONE * n for n in range(-2, 3) if not (where(x - n) | where(n + 1 - x)) & ~d.NONNEGATIVE), None
    )


def across_poles_of_tangent(problem: Problem, solver: Solver) -> Answer | None:
    """Each pole of the tangent that the interval passes adds the integral in u over the whole line."""
    if problem.lo in INFINITE or problem.hi in INFINITE or "tangent" in problem.history:
        return None
    integrand, angle = _in_tangent(problem)
    line = problem.with_(
        substitute(integrand, {U: T_REAL}), MINUS_INFINITY, INFINITY, t=T_REAL, after="tangent"
    )
    angles = [expand(substitute(angle, {problem.t: end})) for end in (problem.lo, problem.hi)]
    turns = [expand(x / PI + HALF) for x in angles]
    first, last = (known_floor(turn, problem) for turn in turns)
    problem.context.record(2, ("substitute.tangent", "change of variable"), problem.integral, line.integral)
    if is_integer(count := expand(turns[1] - turns[0])):
        answer = solver.integrate(line)
        return answer and answer.times(count)
    if first is None or last is None:
        if not is_smooth(line) or (primitive := of_rational(line)) is None:
            return None
        jump = across(primitive.value, line)
        lo, hi = (
            substitute(primitive.value, {T_REAL: call("tan", x)}) + jump * call("floor", turn)
            for x, turn in zip(angles, turns, strict=True)
        )
        return Answer(hi - lo)
    if first == last:
        return None
    lo, hi = (
        MINUS_INFINITY if is_integer(turn) else call("tan", x) for x, turn in zip(angles, turns, strict=True)
    )
    pieces = [(line.with_(lo=lo), ONE), (line.with_(hi=hi), ONE), (line, last - first - 1)]
    answers = [(solver.integrate(piece), count) for piece, count in pieces if count is not ZERO]
    return None if any(a is None for a, _ in answers) else total(a.times(count) for a, count in answers if a)
