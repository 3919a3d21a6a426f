"""Write a shifted function in the basis F, theta F, theta**2 F, ... of a base F.

The value of p(theta) applied to the shifted function, at a point z, is carried back to the base one
step at a time. The coefficients of p are never differentiated, so z may be a symbol or a number.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from defint.contiguity.equation import Equation, Poly, SingularShift, as_integer
from defint.deadline import checkpoint

Operator = list[Poly]  # a polynomial in theta, lowest power first


class Combination(NamedTuple):
    """sum(numerators[k] * theta**k F) / denominator, in lowest terms."""

    numerators: list[Poly]
    denominator: Poly


def express(base: Equation, shift: Sequence[int], z: Poly, weight: Iterable[Poly] = ()) -> Combination:
    """prod(theta + w for w in weight) applied to the function with the shifted parameters.

    At the singular point of the equation the basis is one shorter, and a divergent sum stands for its
    analytic continuation in the parameters. Raises SingularShift.
    """
    steps = base.path(shift)
    roots = [root + k for root, k in zip(base.roots, base.root_shift(shift), strict=True)]
    one, x, split = z * 0 + 1, z * base.sign, base.split
    state = _reduced(Combination(_times([one], weight), one), roots[:split], roots[split:], x)
    for index, step in steps:
        checkpoint()
        is_direct = (step < 0) == (index < split)
        root = roots[index] + step if is_direct else roots[index]
        scale = root if base.signs is None else one * base.signs[index]
        if is_direct:
            operator, divisor = _times(state.numerators, [root]), scale
        else:
            operator, divisor = _inverse(state.numerators, roots, split, index, x)
            operator = [c * scale for c in operator]
            if x.is_one() and 2 * split == len(roots):
                operator.pop()  # the top terms cancel, whatever the parameters
        if not divisor or not scale:
            raise SingularShift
        roots[index] = roots[index] + step
        state = _reduced(Combination(operator, state.denominator * divisor), roots[:split], roots[split:], x)
    size = len(_relation(roots[:split], roots[split:], x, 0)) - 1
    return Combination(state.numerators + [one * 0] * (size - len(state.numerators)), state.denominator)


def _inverse(operator: Operator, roots: list[Poly], split: int, index: int, x: Poly) -> tuple[Operator, Poly]:
    """Undo theta + root: divide the other side of the equation by it, and solve for the remainder."""
    is_early = index < split
    own = [r for i, r in enumerate(roots) if i != index and (i < split) == is_early]
    quotient, remainder = _divided(
        _times([x * 0 + 1], roots[split:] if is_early else roots[:split]), roots[index]
    )
    through = _product(operator, quotient)
    if is_early:
        return _combined(x, _times(_translated(operator, 1), own), -1, through), remainder
    return _combined(1, _times(_translated(operator, -1), own), -x, through), remainder * x


def _relation(early: list[Poly], late: list[Poly], x: Poly, power: int) -> Operator:
    """theta**power applied to the equation, without its vanishing leading terms."""
    one = x * 0 + 1
    relation = _combined(1, _times([one], late + [one * 0] * power), -x, _times([one], early + [one] * power))
    return relation[:-1] if len(early) == len(late) and x.is_one() else relation


def _reduced(state: Combination, early: list[Poly], late: list[Poly], x: Poly) -> Combination:
    operator, denominator = list(state.numerators), state.denominator
    at_singular_point = len(early) == len(late) and x.is_one()
    order = max(len(early), len(late)) - at_singular_point
    if at_singular_point:
        # With an integer exponent there, the moments from this one on diverge like a logarithm or worse.
        # A coefficient that happens to vanish doesn't help: zero times that pole is a finite term.
        excess = as_integer(sum(late) - sum(early) + order)
        if excess is not None and len(operator) > excess:
            raise SingularShift
    while len(operator) > order:
        top = operator.pop()
        if top:
            *rest, lead = _relation(early, late, x, len(operator) - order)
            if not lead:
                raise SingularShift
            operator, denominator = _combined(lead, operator, -top, rest), denominator * lead
    common = denominator
    for coefficient in operator:
        if not common.is_constant():
            common = common.gcd(coefficient)
    common = common * ((denominator / common).leading_coefficient())
    return Combination([c / common for c in operator], denominator / common)


def _times(operator: Operator, roots: Iterable[Poly]) -> Operator:
    for root in roots:
        operator = [low + high * root for low, high in zip([0, *operator], [*operator, 0], strict=True)]
    return operator


def _product(left: Operator, right: Operator) -> Operator:
    result: Operator = [0] * (len(left) + len(right) - 1)
    for i, x in enumerate(left):
        for j, y in enumerate(right):
            result[i + j] = result[i + j] + x * y
    return result


def _combined(a: Poly, left: Operator, b: Poly, right: Operator) -> Operator:
    return [a * x + b * y for x, y in zip_longest(left, right, fillvalue=0)]


def _translated(operator: Operator, step: int) -> Operator:
    """p(theta + step)."""
    result = list(operator)
    for start in range(len(result) - 1):
        for i in range(len(result) - 2, start - 1, -1):
            result[i] = result[i] + step * result[i + 1]
    return result


def _divided(operator: Operator, root: Poly) -> tuple[Operator, Poly]:
    """Quotient and remainder on division by theta + root."""
    carried = [operator[-1]]
    for coefficient in reversed(operator[:-1]):
        carried.append(coefficient - root * carried[-1])
    return carried[-2::-1], carried[-1]
