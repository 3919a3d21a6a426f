"""Random associates of the base identities, and their comparison with mpmath."""

import random
from fractions import Fraction

import mpmath
import sympy as sp

from defint.algebra.door import Door
from defint.algebra.nodes import number
from defint.algebra.traversal import substitute
from defint.reduce.templates import COMMON_SHIFT, Template
from defint.rulebook.book import Rulebook

Z, U, V = sp.symbols("z u v")
X, Y = sp.symbols("x y", positive=True)
DEGREE = sp.Symbol("n", integer=True, nonnegative=True)
COMPLEX = [
    sp.sympify(text)
    for text in ["2/7", "-3/7", "-13/5", "1/4+2*I/3", "-4/5-3*I/5", "9/4+I", "7/6-2*I/7", "-2+I/5"]
]
POSITIVE = [sp.Rational(text) for text in ["2/9", "5/8", "7/5", "11/4"]]
# A positive argument takes values on the cut too.
ARGUMENTS = [Z, Z, Z, -Z, Z**2, -(U**2) / V**2, X, -X, X**2, -(X**2) / Y**2, *COMPLEX[:4], sp.Integer(3)]


def templates(name, at_a_point=False):
    rules = [r for r in Rulebook().of_kind("reduction") if r.fields["match"].startswith(f"{name}(")]
    return [t for t in map(Template, rules) if t.is_linear and (t.variable is None) == at_a_point]


class Sampler:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def rational(self, denominators=(1, 2, 2, 3, 4, 5)):
        q = self.random.choice(denominators)
        return Fraction(self.random.randint(-2 * q, 3 * q), q)

    def parameter_groups(self, template, symbolic, reach=2):
        door, values = Door(), {}
        for index, name in enumerate(template.wildcards):
            if name.name == "?n":
                values[name] = door.enter(DEGREE) if symbolic else number(self.random.randint(0, 4))
            elif symbolic and name != COMMON_SHIFT:
                values[name] = door.enter(sp.Symbol(f"a{index}"))
            else:
                values[name] = number(*self.rational().as_integer_ratio())
        items = iter(
            door.leave(substitute(form, values))
            + self.random.choice([0, 0, self.random.randint(-reach, reach)])
            for form in template.forms
        )
        return [[next(items) for _ in range(size)] for size in template.shape]

    def series(self, template, symbolic):
        """A series with no pole among its lower parameters, or None."""
        upper, lower = self.parameter_groups(template, symbolic)
        if any(b.is_integer and not b.is_positive for b in lower):
            return None
        z = self.random.choice(ARGUMENTS) if template.variable else Door().leave(template.argument)
        return sp.hyper(upper, lower, z)

    def meijer(self, template, symbolic):
        an, ap, bm, bq = self.parameter_groups(template, symbolic, reach=1)
        if any((a - b).is_integer and not (a - b).is_nonpositive for a in an for b in bm):
            return None
        return sp.meijerg(an, ap, bm, bq, self.random.choice([Z, X, X, X**2 / 4, 1 / X, Z**2]))

    def point(self, expr, special=False):
        """Values for the symbols. `special` makes the parameters integers and half-integers."""
        values = {}
        for x in sorted(expr.free_symbols, key=str):
            if x == DEGREE:
                values[x] = sp.Integer(self.random.randint(0, 4))
            elif x.name[0] != "a":
                values[x] = self.random.choice(POSITIVE if x.is_positive else COMPLEX)
            elif special:
                values[x] = sp.Rational(self.random.randint(-4, 5), 2)
            else:
                values[x] = (
                    sp.Rational(self.random.randrange(-199, 300, 2), 101)
                    + sp.I * self.random.choice([0, 0, 1]) / 3
                )
        return values


def reference(function, values):
    """mpmath's value of a series or a G, or None where it has none or a complex argument lies on the cut."""
    z = sp.expand(function.argument.subs(values))
    if z == 1 and function.argument != 1:
        return None
    if isinstance(function, sp.hyper):
        groups = [[x.subs(values) for x in group] for group in (function.ap, function.bq)]
        is_on_cut = z.is_real and z > 1 and len(groups[0]) > len(groups[1]) and not function.argument.is_real
        if is_on_cut or any(b.is_integer and b <= 0 for b in groups[1]):
            return None
    else:
        lists = (function.an, function.aother, function.bm, function.bother)
        groups = [[x.subs(values) for x in group] for group in lists]
        if any((a - b).is_integer and a - b > 0 for a in groups[0] for b in groups[2]) or (
            z.is_real and z < 0
        ):
            return None
    with mpmath.workdps(30):
        *numbers, (w,) = [[x._to_mpmath(120) for x in group] for group in (*groups, [z])]
        try:
            value = (
                mpmath.hyper(*numbers, w)
                if len(numbers) == 2
                else mpmath.meijerg(numbers[:2], numbers[2:], w)
            )
        except (ArithmeticError, ValueError, mpmath.libmp.NoConvergence):
            return None
    return complex(value) if mpmath.isfinite(value) else None


def evaluated(expr, values):
    """The number that a user gets by subs and evalf, or None if there is none."""
    value = expr.subs(values).evalf(20)
    try:
        return complex(value) if value.is_finite else None
    except TypeError:
        return None


def is_close(got, want):
    return got is not None and abs(got - want) <= 1e-9 * abs(want) + 1e-14
