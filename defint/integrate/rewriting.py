"""Methods that put a factor of the integrand into another form, and try again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, permutations
from typing import TYPE_CHECKING

from defint.algebra import directions as d
from defint.algebra.arithmetic import mul, power
from defint.algebra.calls import call
from defint.algebra.conditions import all_of, any_of, equal, integer, negation, piecewise, unequal
from defint.algebra.expansion import as_linear, as_monomial, as_powers, expand
from defint.algebra.nodes import FALSE, MINUS_ONE, ONE, TRUE, Add, Expr, Fn, Num, Sym, symbol
from defint.algebra.properties import as_int, is_integer, is_negative, is_nonnegative, is_positive
from defint.algebra.rational import as_fraction, factor
from defint.algebra.traversal import functions_in, replace
from defint.context import Context
from defint.integrate.cases import with_room_for
from defint.integrate.problem import Answer, Problem
from defint.integrate.shapes import ELEMENTARY_NAMES
from defint.integrate.sums import coefficient_of
from defint.rulebook.rule import T

if TYPE_CHECKING:
    from defint.integrate.solver import Solver


def parity(function: Fn, context: Context, solver: Solver) -> Expr | None:
    """1 if the function is even in its last argument, -1 if it is odd."""
    z = solver.dummy("z", d.POSITIVE)
    forms = [call(function.name, *function.args[:-1], x) for x in (z, -z)]
    if forms[1] not in (forms[0], -forms[0]):
        quiet = Context(context.rules, context.facts)
        forms = [solver.stages.to_series(form, quiet, z) for form in forms]
    ratio = forms[1] / forms[0]
    return ratio if z not in ratio.free and ratio * ratio is ONE else None


def by_parity(problem: Problem, solver: Solver) -> Answer | None:
    """f(c*t) as sign(c)**k * f(|c|*t) for an even or odd f, since the kernels want a positive scale."""
    for function in problem.functions:
        monomial = as_monomial(function.args[-1], problem.t)
        if monomial is None or function.name in ("hyper", "meijerg", "log"):
            continue
        scale, degree = monomial
        regions = problem.facts.where(scale)
        if regions & ~d.REAL or regions == d.POSITIVE or (is_integer(scale) and is_nonnegative(scale)):
            continue
        if not is_negative(scale) and (isinstance(problem.integrand, Add) or problem.t != T):
            continue  # left to the single terms, after the interval is folded
        if (sign := parity(function, problem.context, solver)) is None:
            continue
        modulus = -scale if regions == d.NEGATIVE else call("Abs", scale)
        if regions != d.NEGATIVE and sign is not ONE:
            sign = call("sign", scale) if sign is MINUS_ONE else power(call("sign", scale), (1 - sign) / 2)
        # A sum such as b - a would get its old sign back inside sin, so a new symbol stands for it.
        size = modulus if is_positive(modulus) else solver.dummy("size", d.POSITIVE)
        flipped = sign * call(function.name, *function.args[:-1], size * problem.t**degree)
        context = problem.context.assuming(equal(size, modulus))
        answer = solver.integrate(
            problem.with_(replace(problem.integrand, {function: flipped}), context=context)
        )
        if answer is not None and isinstance(size, Sym) and size != modulus:
            answer = answer.substituted({size: modulus}).provided(unequal(scale))
        return answer
    return None


def _subjects(problem: Problem) -> Iterator[tuple[Expr, Expr | None]]:
    """Pairs of factors, then single functions at any depth; with the rest of the integrand for a pair."""
    atoms = [b for b, e in problem.factors if isinstance(b, Fn) for _ in range(min(2, as_int(e) or 0))]
    for pair in dict.fromkeys(mul(*pair) for pair in combinations(atoms, 2)):
        yield pair, problem.integrand / pair
    for function in problem.functions:
        yield function, None


def _exchanged(problem: Problem, subject: Expr, rest: Expr | None, form: Expr) -> Expr:
    return replace(problem.integrand, {subject: form}) if rest is None else rest * form


def _if_generic(answer: Answer | None, subjects: Iterable[Expr]) -> Answer | None:
    """Forms are chosen for generic orders, so an answer for whole orders alone says nothing."""
    if answer is None or answer.condition is TRUE:
        return answer
    orders = (x for subject in subjects for f in functions_in(subject) for x in f.args[:-1])
    condition = answer.condition
    for parameter in sorted({s for order in orders for s in order.free if not s.integer}):
        condition = with_room_for(parameter, condition)
    return None if condition is FALSE else Answer(answer.value, condition)


def by_identity(problem: Problem, solver: Solver) -> Answer | None:
    for subject, rest in _subjects(problem):
        name = next(
            f.name for f in problem.functions if f == subject or (rest is not None and str(f) in str(subject))
        )
        for rule in problem.context.rules.about("identity", name):
            if (
                rule.id in problem.history
                or "tried" in rule.fields
                or (form := rule.apply(subject, problem.inside, generic=True)) is None
            ):
                continue
            start = len(problem.context.log)
            problem.context.record(1, rule, subject, form)
            with solver.allowance(12):
                answer = solver.integrate(
                    problem.with_(_exchanged(problem, subject, rest, form), after=rule.id)
                )
            if answer := _if_generic(answer, [subject]):
                return answer
            del problem.context.log[start:]
    return None


def by_even_and_odd_degree(problem: Problem, solver: Solver) -> Answer | None:
    """A polynomial of degree n that has one series for an even n and another for an odd n."""
    for function in problem.functions:
        n = function.args[0]
        rules = problem.context.rules.about("identity", function.name)
        if not (isinstance(n, Sym) and n.integer and is_nonnegative(n)) or not any(
            rule.is_about_polynomials and "n/2" in rule.fields["when"] for rule in rules
        ):
            continue
        if as_monomial(function.args[-1], problem.t) is None:
            continue
        half, cases = symbol(f"{n.name}#half", d.NONNEGATIVE, True), []
        for rest in (0, 1):
            if (answer := solver.integrate(problem.with_values({n: 2 * half + rest}))) is None:
                return None
            cases.append(answer.substituted({half: (n - rest) / 2}))
        (even, odd), is_even = cases, integer(n / 2)
        condition = all_of(any_of(negation(is_even), even.condition), any_of(is_even, odd.condition))
        return Answer(piecewise(even.value, is_even, odd.value, TRUE), condition)
    return None


def by_special_values(problem: Problem, solver: Solver) -> Answer | None:
    """Functions that are elementary at these parameters, such as besselj(1/2, t), and polynomials."""
    named = [f for f in problem.functions if f.name not in ELEMENTARY_NAMES and len(f.args) > 1]
    if not named or problem.history & {"special values", "stage 1"}:
        return None
    context = Context(problem.context.rules, problem.inside, problem.context.log)
    forms: dict[Expr, Expr] = {f: form for f in named if (form := solver.reduce(f, context)) != f}
    if not forms:
        return None
    with solver.allowance(30):
        answer = solver.integrate(problem.with_(replace(problem.integrand, forms), after="special values"))
    return _if_generic(answer, forms)


def by_stage_one(problem: Problem, solver: Solver) -> Answer | None:
    """One level of stage 1, on one function or pair. A form that is a limit is integrated, then taken."""
    context = Context(problem.context.rules, problem.inside, problem.context.log)
    tries = 0
    for subject, rest in _subjects(problem):
        if isinstance(subject, Fn) and subject.name in ELEMENTARY_NAMES:
            continue
        start, epsilon = len(context.log), solver.dummy("epsilon")
        if (form := solver.stages.rewrite_once(subject, context, epsilon)) is None:
            continue
        with solver.allowance(25):
            answer = solver.integrate(
                problem.with_(_exchanged(problem, subject, rest, form), after="stage 1")
            )
        if answer is not None and epsilon in form.free:
            answer = coefficient_of(answer, epsilon, 0, problem, solver)
        if answer := _if_generic(answer, [subject]):
            return answer
        del context.log[start:]
        if (tries := tries + 1) == 3:
            break
    return None


def by_common_zero(problem: Problem, solver: Solver) -> Answer | None:
    """sqrt(1 - t**2)/sqrt(1 + t) as sqrt(1 - t). Taken as two kernels, it would give divergent series."""
    t = problem.t
    sums = [(b, e) for b, e in problem.factors if isinstance(b, Add) and t not in e.free]
    if len(sums) < 2 or problem.functions:
        return None
    for (line, _), (base, exponent) in permutations(sums, 2):
        if is_integer(exponent) or as_linear(line, t) is None or as_linear(base, t) or not as_powers(base, t):
            continue
        rest = factor(base / line)
        if t not in as_fraction(rest)[1].free and problem.inside.is_positive(line):
            split = (
                problem.integrand
                / base**exponent
                * line**exponent
                * power(rest, exponent, problem.inside.where)
            )
            return solver.integrate(problem.with_(split))
    return None


def by_regrouping(problem: Problem, solver: Solver) -> Answer | None:
    """(1 - t)**a * (1 + t)**a as (1 - t**2)**a; or, the other way, sums under roots are factored."""
    if "regroup" in problem.history:
        return None
    t, locate = problem.t, problem.inside.where
    sums = [(b, e) for b, e in problem.factors if isinstance(b, Add) and t not in e.free and as_powers(b, t)]
    forms = []
    for (first, m), (second, n) in combinations(sums, 2):
        joint = expand(first * second, t)
        if isinstance(m - n, Num) and is_integer(m - n) and len(as_powers(joint, t) or ()) == 2:
            shared = m if (as_int(n - m) or 0) >= 0 else n
            if is_integer(shared) or locate(first) == locate(second) == d.POSITIVE:
                forms.append(problem.integrand / (first**shared * second**shared) * joint**shared)
    factored = mul(
        *(
            power(factor(b), e, locate) if isinstance(b, Add) and (b, e) in sums else power(b, e)
            for b, e in problem.factors
        )
    )
    for form in dict.fromkeys((*forms, factored)):
        if form != problem.integrand:
            with solver.allowance(12):
                if answer := solver.integrate(problem.with_(form, after="regroup")):
                    return answer
    return None
