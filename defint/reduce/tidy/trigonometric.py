"""Other forms of an expression in sines and cosines, circular or hyperbolic."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from defint.algebra.arithmetic import add, exp, mul, split_coefficient, terms_of
from defint.algebra.calls import call
from defint.algebra.expansion import expand
from defint.algebra.facts import Facts
from defint.algebra.nodes import PI, ZERO, Add, E, Expr, Fn, Num
from defint.algebra.properties import as_int
from defint.algebra.rational import factor
from defint.algebra.traversal import functions_in, replace, walk
from defint.reduce.tidy.terms import calls_among, distributed, map_sums, mentions, powers_of

_CIRCULAR = ("sin", "cos")
_HYPERBOLIC = ("sinh", "cosh")
_INVERSES = {_CIRCULAR: ("asin", "acos", "atan"), _HYPERBOLIC: ("asinh", "acosh", "atanh")}
_MAX_MULTIPLE = 8
_MAX_DEGREE = 6
_MAX_FACTORED_LENGTH = 1500


def circular_moves(expr: Expr, facts: Facts) -> Iterator[Expr]:
    if not mentions(expr, "sin(", "cos(", "sinh(", "cosh("):
        return
    yield _on_common_angles(expr)
    if any(isinstance(node, Add) and mentions(node, "sin", "cos") for node in walk(expr)):
        yield map_sums(expr, _linearised)
        for name in (*_CIRCULAR, *_HYPERBOLIC):
            if mentions(expr, f"{name}("):
                yield map_sums(expr, lambda total, name=name: _without_squares(total, name))  # type: ignore[misc]
        products = map_sums(expr, _as_product)
        yield products
        yield _on_common_angles(products)


def _sine_and_cosine(names: tuple[str, str], x: Expr, multiple: int, shift: Expr) -> tuple[Expr, Expr]:
    """Both functions at multiple*x + shift, by the addition formulas."""
    sign = -1 if names == _CIRCULAR else 1
    s, c = call(names[0], x), call(names[1], x)
    sine, cosine = call(names[0], shift), call(names[1], shift)
    for _ in range(multiple):
        sine, cosine = expand(sine * c + cosine * s), expand(cosine * c + sine * s * sign)
    return sine, cosine


def at_inverse(function: Fn) -> Expr | None:
    """sin(2*atan(x)) and its like, in terms of sin(atan(x)) and cos(atan(x))."""
    names = _CIRCULAR if function.name in _CIRCULAR else _HYPERBOLIC
    if function.name not in names:
        return None
    inverses = [f for f in functions_in(function.args[0]) if f.name in _INVERSES[names]]
    found = _as_multiple(function.args[0], list(inverses))
    return found and _sine_and_cosine(names, *found)[names.index(function.name)]


def _on_common_angles(expr: Expr) -> Expr:
    """sin(2*x) is written out if x is the angle of another sine or cosine."""
    functions = functions_in(expr)
    values: dict[Expr, Expr] = {}
    for names in (_CIRCULAR, _HYPERBOLIC):
        family = [f for f in functions if f.name in names]
        angles = list(dict.fromkeys(f.args[0] for f in family))
        for function in family:
            if found := _as_multiple(function.args[0], angles):
                values[function] = _sine_and_cosine(names, *found)[names.index(function.name)]
    return replace(expr, values) if values else expr


def _as_multiple(angle: Expr, angles: list[Expr]) -> tuple[Expr, int, Expr] | None:
    """(x, n, shift) with angle = n*x + shift, for the smallest x among `angles`."""
    weights = {rest: weight for weight, rest in map(split_coefficient, terms_of(angle))}
    found = []
    for x in angles:
        weight, unit = split_coefficient(max(terms_of(x), key=lambda term: (bool(term.free), term != PI)))
        multiple = as_int(weights.get(unit, ZERO) / weight) or 0
        if x == angle or not 0 < abs(multiple) <= _MAX_MULTIPLE:
            continue
        shift = expand(angle - x * multiple)
        if as_int(12 * shift / PI) is not None and (abs(multiple) > 1 or len(x) < len(angle)):
            found.append((x if multiple > 0 else -x, abs(multiple), shift))
    return max(found, key=lambda item: item[1], default=None)


def _linearised(total: Expr) -> Expr:
    """One fraction, with the products of sines and cosines in its numerator turned into sums."""
    terms = terms_of(total)
    lowest: dict[Expr, int] = {}
    for function, count in (pair for term in terms for pair in calls_among(term, *_CIRCULAR)):
        lowest[function] = min(lowest.get(function, 0), count)
    outside = mul(*(function**count for function, count in lowest.items()))
    return outside * add(*(_product_as_sum(term / outside) for term in terms))


def _product_as_sum(term: Expr) -> Expr:
    functions = [f for f, count in calls_among(term, *_CIRCULAR) for _ in range(min(count, _MAX_DEGREE + 1))]
    if not 2 <= len(functions) <= _MAX_DEGREE:
        return term
    x, y = (_as_angle_of_sine(f) for f in functions[:2])
    rest = term / (2 * functions[0] * functions[1])
    return _product_as_sum(rest * call("cos", expand(x - y))) - _product_as_sum(
        rest * call("cos", expand(x + y))
    )


def _as_angle_of_sine(function: Fn) -> Expr:
    return function.args[0] + (PI / 2 if function.name == "cos" else ZERO)


def _without_squares(total: Expr, name: str) -> Expr:
    """sin(x)**2 as 1 - cos(x)**2, and likewise for the other three."""
    names = _CIRCULAR if name in _CIRCULAR else _HYPERBOLIC
    terms = []
    for term in terms_of(total):
        for function, count in calls_among(term, name):
            if count > 1:
                square = call(names[names[0] == name], *function.args) ** 2
                value = 1 - square if names == _CIRCULAR else square + (1 if name == "cosh" else -1)
                term *= (value / function**2) ** (count // 2)
        terms.append(term)
    return add(*terms)


def _as_product(total: Expr) -> Expr:
    """c*sin(x) + c*sin(y) as a product, with 1 and cosines read as sines."""
    if len(terms := terms_of(total)) != 2:
        return total
    readings = [
        [
            (term, PI / 2),
            *((term / f, _as_angle_of_sine(f)) for f, n in calls_among(term, *_CIRCULAR) if n > 0),
        ]
        for term in terms
    ]
    for c, x in readings[0]:
        for other, y in readings[1]:
            if other in (c, -c):
                y = y if other == c else -y
                return 2 * c * call("sin", expand(x + y) / 2) * call("cos", expand(x - y) / 2)
    return total


def exponential_moves(expr: Expr, facts: Facts) -> Iterator[Expr]:
    if not mentions(expr, "%E", "sinh(", "cosh("):
        return
    hyperbolic = [f for f in functions_in(expr) if f.name in _HYPERBOLIC]
    in_sums = any(isinstance(node, Add) and mentions(node, "%E", "sinh(", "cosh(") for node in walk(expr))
    if not in_sums and not any(mentions(f, "log(") for f in hyperbolic):
        return
    if hyperbolic and not mentions(expr, "%E", "log(") and _is_linear_in_one_angle(expr, hyperbolic):
        return
    if hyperbolic:
        signs = {"sinh": -1, "cosh": 1}
        expr = replace(expr, {f: (exp(f.args[0]) + exp(-f.args[0]) * signs[f.name]) / 2 for f in hyperbolic})
        yield expr
    yield map_sums(expr, _paired)
    yield map_sums(expr, _centred)
    if len(expr) < _MAX_FACTORED_LENGTH and _divides_by_exponentials(expr):
        yield (whole := factor(add(*distributed(expr))))
        yield map_sums(whole, _centred)


def _is_linear_in_one_angle(expr: Expr, functions: list[Fn]) -> bool:
    """True for u*sinh(x) + v*cosh(x) + w with u and v unlike, which exponentials don't shorten."""
    shares = []
    for term in distributed(expr):
        found = calls_among(term, *_HYPERBOLIC)
        rest = term / found[0][0] if found else term
        if mentions(rest, "sinh(", "cosh("):
            return False
        shares += [rest] if found else []
    is_unlike = all(x not in (y, -y) for x, y in permutations(shares, 2))
    return is_unlike and len({f.args for f in functions}) == 1


def _divides_by_exponentials(expr: Expr) -> bool:
    powers = (pair for node in walk(expr) for pair in powers_of(node).items())
    return any(isinstance(b, Add) and isinstance(e, Num) and e.p < 0 and mentions(b, "%E") for b, e in powers)


def _by_exponent(total: Expr) -> list[tuple[Expr, Expr]]:
    exponents = [(powers_of(term).get(E, ZERO), term) for term in terms_of(total)]
    return [(expand(exponent), term * exp(-exponent)) for exponent, term in exponents]


def _centred(total: Expr) -> Expr:
    """If the exponents lie symmetrically about m, exp(m) times a sum of sinh and cosh."""
    pairs = _by_exponent(total)
    exponents = {exponent for exponent, _ in pairs}
    centre = add(*exponents) / max(len(exponents), 1)
    if len(exponents) < 2 or any(2 * centre - exponent not in exponents for exponent in exponents):
        return total
    is_mirrored = all((2 * centre - x, c) in pairs or (2 * centre - x, -c) in pairs for x, c in pairs)
    if centre is not ZERO and ZERO in exponents and not is_mirrored:
        return total
    return exp(centre) * add(*(c * (call("cosh", x - centre) + call("sinh", x - centre)) for x, c in pairs))


def _paired(total: Expr) -> Expr:
    """c*exp(x) and c*exp(y), or its negative, become one term."""
    pairs = _by_exponent(total)
    for (x, c), (y, other) in permutations(pairs, 2):
        if other in (c, -c) and ZERO not in (x, y):
            rest = add(*(k * exp(z) for z, k in pairs if (z, k) not in ((x, c), (y, other))))
            return 2 * c * exp((x + y) / 2) * call("cosh" if other == c else "sinh", (x - y) / 2) + _paired(
                rest
            )
    return total
