"""A random base, shift, argument and point: the result, evaluated as a user would, is mpmath's value."""

import pytest
import sympy as sp

from defint import reduce_hyper
from tests.reduce.sampler import DEGREE, Sampler, evaluated, is_close, reference, templates


def count_checks(function, sampler):
    """At special values of the parameters a result may be 0/0, but never another number."""
    result, count = reduce_hyper(function), 0
    for special in (False, True) if any(x.name[0] == "a" for x in function.free_symbols) else (False,):
        point = sampler.point(function, special)
        if (
            result != function
            and converges(function, point)
            and (want := reference(function, point)) is not None
        ):
            got = evaluated(result, point)
            may_be_undefined = special or function.has(DEGREE)
            assert is_close(got, want) or (may_be_undefined and got is None), (function, result, point)
            count += got is not None
    return count


def converges(function, point):
    """Fast enough for mpmath."""
    if function.argument != 1 or any(a.is_integer and a.is_nonpositive for a in function.ap):
        return True
    return sp.re((sum(function.bq) - sum(function.ap)).subs(point)) > 0


@pytest.mark.parametrize(
    ("name", "at_a_point", "trials"), [("hyper", False, 60), ("hyper", True, 16), ("meijerg", False, 30)]
)
def test_associates_of_the_bases(name, at_a_point, trials):
    sampler, count = Sampler(7), 0
    for template in sampler.random.choices(templates(name, at_a_point), k=trials):
        draw = sampler.series if name == "hyper" else sampler.meijer
        if (function := draw(template, symbolic=sampler.random.random() < 0.5)) is not None:
            count += count_checks(function, sampler)
    assert count > trials / 3


@pytest.mark.parametrize(("p", "q"), [(0, 1), (1, 1), (2, 1), (1, 2)])
def test_integer_and_half_integer_parameters_always_reduce(p, q):
    sampler, values = Sampler(p + 10 * q), [sp.Rational(k, 2) for k in (-1, 1, 2, 3, 4, 5, 6, 7)]
    for _ in range(8):
        function = sp.hyper(*(sampler.random.choices(values, k=k) for k in (p, q)), sp.Symbol("z"))
        assert not reduce_hyper(function).has(sp.hyper), function
        assert count_checks(function, sampler) == 1
