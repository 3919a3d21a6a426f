"""Methods for elementary integrands. Each is imported only when an integrand passes its cheap test."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from defint.algebra.arithmetic import factors_of, terms_of
from defint.algebra.conditions import greater
from defint.algebra.nodes import INFINITY, PI, ZERO, Add, E, Fn, Num
from defint.integrate.cases import merged
from defint.integrate.pieces import Undecided
from defint.integrate.problem import MINUS_INFINITY, Answer, Problem

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

Method = Callable[[Problem, "Solver"], Answer | None]
Test = Callable[[Problem], bool]

_WAVES = frozenset(("sin", "cos", "sinh", "cosh"))
_LOGARITHMS = frozenset(("log", "atan", "atanh", "acot", "acoth"))
_INVERSES = frozenset(("asin", "acos", "atan", "asinh", "acosh", "atanh"))


_MAX_CASE_DEPTH = 2
_MAX_SYMBOLIC_SUMS = 7
_MAX_STEPS, _MAX_LIMITS, _MAX_INTEGRAND = 5, 250, 1000
_LEGENDRE = "reduction to Legendre's normal forms, DLMF 19.2(ii)"


class OutOfReach(Exception):
    """The method at work doesn't apply after all."""


def _only(names: frozenset[str]) -> Test:
    return lambda problem: all(f.name in names for f in problem.functions)


def _is_algebraic(problem: Problem) -> bool:
    return not problem.functions and all(problem.t not in e.free for _, e in problem.factors)


def _is_finite(problem: Problem) -> bool:
    return problem.hi != INFINITY and problem.lo != MINUS_INFINITY


def _is_complex(problem: Problem) -> bool:
    return _is_finite(problem) and "%I" in str(problem.integrand)


def _has_denominator(problem: Problem) -> bool:
    return any(isinstance(b, (Add, Fn)) and isinstance(e, Num) and e.p < 0 for b, e in problem.factors)


def _has_whole_powers(problem: Problem) -> bool:
    return all(b is E or (isinstance(e, Num) and e.q == 1) for b, e in problem.factors)


def _has_square_root(problem: Problem) -> bool:
    return any(isinstance(b, Add) and isinstance(e, Num) and e.q == 2 for b, e in problem.factors)


def _is_exponential(problem: Problem) -> bool:
    return _only(_WAVES)(problem) and _has_whole_powers(problem) and not _is_algebraic(problem)


def _is_entire(problem: Problem) -> bool:
    return _is_exponential(problem) and all(not isinstance(e, Num) or e.p > 0 for _, e in problem.factors)


def _has_one_argument(problem: Problem) -> bool:
    return all(
        len(f.args) == 1 or f.name in ("polylog", "expint", "polygamma", "uppergamma")
        for f in problem.functions
    )


def _is_intricate(problem: Problem) -> bool:
    """Something awkward stands in a denominator, or in a logarithm."""
    if not problem.history <= {"cut", "periods", "angle", "tangent", "inverse function"}:
        return False
    sums = [b for b, e in problem.factors if isinstance(b, Add) and isinstance(e, Num) and e.p < 0]
    return bool(sums) or any(f.name == "log" and isinstance(f.args[0], Add) for f in problem.functions)


def _is_circular(problem: Problem) -> bool:
    return _is_finite(problem) and any(f.name in ("sin", "cos") for f in problem.functions)


def _has_gone_astray(problem: Problem) -> bool:
    """After many steps, or with swollen limits, one more step seldom helps, and it is slow."""
    size = len(problem.lo) + len(problem.hi)
    return len(problem.history) > _MAX_STEPS or size > _MAX_LIMITS or len(problem.integrand) > _MAX_INTEGRAND


class _Lazy:
    """A method by its name. A direct one has a `source`, and its step is logged here."""

    def __init__(self, name: str, test: Test, source: str | None = None) -> None:
        self._module, _, self._name = name.partition(".")
        self._test, self._source = test, source

    def key(self, problem: Problem) -> tuple[object, ...]:
        return self._name, problem.integrand, problem.lo, problem.hi, problem.facts.condition

    def __call__(self, problem: Problem, solver: Solver) -> Answer | None:
        if not self._test(problem) or self.key(problem) in solver.declined:
            return None
        if problem.history and not self._source and _has_gone_astray(problem):
            return None
        if sum(isinstance(b, Add) and len(b.free) > 1 for b, _ in problem.factors) > _MAX_SYMBOLIC_SUMS:
            return None
        method: Method = getattr(import_module(f"{__name__}.{self._module}"), self._name)
        answer = deciding = None
        try:
            answer = method(problem, solver)
        except OutOfReach:
            pass
        except Undecided as undecided:
            deciding = undecided.expr
        if answer is None and (self._source or deciding):
            solver.declined[self.key(problem)] = deciding
        elif answer is not None and self._source:
            step = (f"elementary.{self._name.removeprefix('of_')}", self._source)
            problem.context.record(2, step, problem.integral, answer.value)
        return answer


_rational = _Lazy(
    "rational.of_rational_function",
    lambda p: _is_algebraic(p) and _has_whole_powers(p),
    "Hermite's reduction and partial fractions",
)
_exponential = _Lazy(
    "antiderivatives.of_exponential_kind", _is_exponential, "an antiderivative, by Euler's formula"
)
_square_root = _Lazy(
    "antiderivatives.of_square_root", _is_algebraic, "reduction to an arcsine or a logarithm"
)
_fourier = _Lazy("residues.of_fourier_kind", _is_exponential, "the residue theorem")
_mellin = _Lazy("residues.of_mellin_kind", _is_algebraic, "the residue theorem")
_bose = _Lazy(
    "hyperbolic.of_exponential_fraction",
    lambda p: p.hi == INFINITY and _only(_WAVES | {"log"})(p),
    "partial fractions in an exponential; DLMF 25.14.5",
)
_polylogarithmic = _Lazy(
    "antiderivatives.of_polylogarithmic_kind",
    lambda p: (
        _only(_WAVES | _LOGARITHMS)(p) and _has_whole_powers(p) and (not _is_algebraic(p) or _is_complex(p))
    ),
    "partial fractions, and repeated integration by parts",
)


_lower_order = _Lazy("cylinder.by_lower_order", lambda p: p.functions[0].name.startswith("bessel"))


def directly(problem: Problem, solver: Solver) -> Answer | None:
    """What is quicker and plainer by an antiderivative or by residues than by Mellin transforms."""
    if problem.lo is ZERO and problem.hi == INFINITY:
        if _is_algebraic(problem):  # Mellin transforms serve best for one sum of two terms
            sums = [base for base, _ in problem.factors if isinstance(base, Add)]
            return _rational(problem, solver) if any(len(terms_of(x)) > 2 for x in sums) else None
        return _bose(problem, solver) if _has_denominator(problem) else None
    if _is_algebraic(problem):
        return _rational(problem, solver) or _square_root(problem, solver)
    if _is_entire(problem):
        return _exponential(problem, solver)
    if _is_finite(problem) and len(problem.functions) == 1 and problem.facts.is_positive(problem.lo):
        return _lower_order(problem, solver)
    return None if _is_finite(problem) else _fourier(problem, solver) or _bose(problem, solver)


def _has_hyperbolic_angle(problem: Problem) -> bool:
    """Beside an exponential on a half line stands acosh, or a sum that holds the root of a sum."""
    if problem.hi != INFINITY or problem.history or problem.lo == MINUS_INFINITY:
        return False
    if problem.functions:
        found = any(f.name == "acosh" for f in problem.functions)
    else:
        terms = (term for b, _ in problem.factors if isinstance(b, Add) for term, _ in b.terms)
        found = any(isinstance(b, Add) for term in terms for b, _ in factors_of(term))
    return found and any(b is E for b, _ in problem.factors)


def _has_inner_parameter(problem: Problem) -> bool:
    """Waves are left out on an infinite range, where they may hide a merely conditional convergence."""
    names = _LOGARITHMS | _WAVES if _is_finite(problem) else _LOGARITHMS
    return not problem.history and _has_denominator(problem) and _only(names)(problem)


# A quotient of waves is best met before its removable poles are cut out.
by_inner_parameter = _Lazy(
    "inner_parameter.by_inner_parameter", lambda p: _is_circular(p) and _has_inner_parameter(p)
)
by_hyperbolic_angle = _Lazy("hyperbolic_angle.by_hyperbolic_angle", _has_hyperbolic_angle)


def suits_antiderivatives(problem: Problem) -> bool:
    """On (0, oo), where Mellin transforms are at home, only a first integration by parts may help."""
    if (problem.lo, problem.hi) != (ZERO, INFINITY):
        return _has_one_argument(problem)
    has_inverse = any(f.name in _INVERSES | _LOGARITHMS for f in problem.functions)
    return has_inverse and not problem.history and _only(_INVERSES | _LOGARITHMS | _WAVES)(problem)


def by_sign_cases(problem: Problem, solver: Solver) -> Answer | None:
    """Both signs of a discriminant, or of whatever else stopped a method."""
    depth = sum(name.startswith("sign") for name in problem.history)
    stops = (
        solver.declined.get(m.key(problem)) for m in (*DIRECT, *REDUCING, *GENERAL) if isinstance(m, _Lazy)
    )
    if (
        depth == _MAX_CASE_DEPTH
        or not solver.declined
        or (deciding := next(filter(None, stops), None)) is None
    ):
        return None
    cases = []
    for region in (greater(deciding), greater(-deciding)):
        case = problem.with_(context=problem.context.assuming(region), after=f"sign {depth}")
        if not case.facts.is_contradictory() and (answer := solver.integrate(case)):
            cases.append((region, answer))
    return merged(cases, problem.facts)


_quartic_root = _Lazy("elliptic.of_quartic_root", _is_algebraic, _LEGENDRE)
_circular_root = _Lazy(
    "elliptic.of_circular_root", lambda p: _is_circular(p) and _has_square_root(p), _LEGENDRE
)
_by_parts = _Lazy("parts.by_parts", lambda p: bool(p.functions) and _has_one_argument(p))
_by_radical = _Lazy("antiderivatives.by_radical", _has_one_argument)
ANTIDERIVATIVES = (_polylogarithmic, _exponential, _by_radical, _by_parts)
_power = _Lazy("antiderivatives.of_linear_power", _is_algebraic, "the antiderivative of a power")
DIRECT = (
    _power,
    _rational,
    _mellin,
    _fourier,
    _bose,
    _exponential,
    _square_root,
    _quartic_root,
    _circular_root,
)
# These lead to an integral of a plainer class, so they come before the general transformations.
REDUCING: tuple[Method, ...] = (
    _Lazy("tails.by_tails", lambda p: p.lo is not ZERO and _is_finite(p) and not _has_one_argument(p)),
    lambda p, solver: _by_parts(p, solver) if p.lo == -p.hi == MINUS_INFINITY else None,
    _Lazy("circular.by_plainer_form", lambda p: _is_circular(p) and not _is_entire(p)),
    _Lazy("whole_periods.by_periods", _is_circular),
    _Lazy("whole_periods.by_phase", _is_circular),
    _Lazy("antiderivatives.by_circular_function", lambda p: _is_circular(p) and _is_exponential(p)),
    _Lazy("circular.across_poles_of_tangent", lambda p: _is_circular(p) and _is_exponential(p)),
    _Lazy("antiderivatives.by_inner_function", _has_one_argument),
    _Lazy(
        "antiderivatives.by_odd_wave",
        lambda p: _is_circular(p) and (p.lo is not ZERO or p.hi not in (PI / 2, PI)),
    ),
    _Lazy("symmetry.by_mirror_image", lambda p: _has_one_argument(p) and _is_intricate(p)),
)
GENERAL: tuple[Method, ...] = (
    _polylogarithmic,
    _Lazy("kernels.by_partial_fractions", _has_denominator),
    _Lazy("kernels.by_lower_power", _has_denominator),
    _Lazy("hyperbolic.by_exponential_fractions", lambda p: p.hi == INFINITY and _has_denominator(p)),
    _by_radical,
    _by_parts,
    _Lazy("antiderivatives.by_circular_function", lambda p: _is_circular(p) and not _is_exponential(p)),
    _Lazy("antiderivatives.by_inverse_function", lambda p: bool(p.functions) and _has_one_argument(p)),
    _Lazy("kernels.by_stieltjes_transform", _has_denominator),
    _Lazy(
        "kernels.by_cauchy_transform",
        lambda p: p.lo == -p.hi == MINUS_INFINITY and not p.functions and _has_denominator(p),
    ),
    _Lazy("circular.by_cartesian_form", lambda p: _is_complex(p)),
    _Lazy("logarithms.by_splitting", lambda p: _only(_LOGARITHMS)(p) and bool(p.functions)),
    _Lazy("whole_periods.by_open_count", _is_circular),
    by_sign_cases,
    _Lazy(
        "antiderivatives.of_exact_kind",
        lambda p: p.history <= {"cut"} and _has_one_argument(p),
        "undetermined coefficients",
    ),
    _Lazy("inner_parameter.by_inner_parameter", lambda p: _has_inner_parameter(p) and not _is_circular(p)),
)
