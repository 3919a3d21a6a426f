"""Cancel equal irrational parts, so that a tie such as a = b = sqrt(2) shows. Balls can't prove one."""

from __future__ import annotations

from fractions import Fraction

from flint import fmpz

from defint.deadline import checkpoint
from defint.numeric.trees import ONE, ZERO, Tree, combined, exact

_MAX_ROOT = 64


def cancelled(tree: Tree) -> Tree:
    """The same value, for a tree without symbols."""
    if tree.name == "number":
        return tree
    checkpoint()
    args = [cancelled(child) for child in tree.args]
    if tree.name == "+":
        return _sum(args)
    if tree.name == "*":
        return _product(args)
    if tree.name == "^":
        return _power(*args)
    if tree.name == "Abs" and args[0].name == "number":
        return _power(exact(sum(part * part for part in args[0].args)), exact(Fraction(1, 2)))
    if tree.name in ("re", "im", "Abs") and _is_positive(args[0]):
        return ZERO if tree.name == "im" else args[0]
    return combined(tree.name, args)


def _flat(name: str, args: list[Tree]) -> list[Tree]:
    return [part for arg in args for part in (arg.args if arg.name == name else (arg,))]


def _sum(args: list[Tree]) -> Tree:
    weights: dict[tuple[Tree, ...], list[Tree]] = {}
    for term in _flat("+", args):
        factors = _flat("*", [term])
        weighted = factors[0].name == "number"
        weights.setdefault(tuple(factors[weighted:]), []).append(factors[0] if weighted else ONE)
    terms = [_product([combined("+", parts), *factors]) for factors, parts in weights.items()]
    return combined("+", sorted(terms))


def _product(args: list[Tree]) -> Tree:
    numbers, exponents = [ONE], dict[Tree, list[Tree]]()
    others = []
    for factor in _flat("*", args):
        base, exponent = factor.args if factor.name == "^" else (factor, ONE)
        if factor.name == "number":
            numbers.append(factor)
        elif _is_positive(base):
            exponents.setdefault(base, []).append(exponent)
        else:
            others.append(factor)
    powers = [_power(base, combined("+", parts)) for base, parts in exponents.items()]
    # Zero times a pole stays a pole.
    if ZERO in numbers and not others:
        return ZERO
    return combined("*", sorted(_flat("*", [*numbers, *powers, *others])))


def _power(base: Tree, exponent: Tree) -> Tree:
    if exponent == ONE or base == ONE:
        return base
    if exponent.name != "number" or exponent.args[1]:
        return Tree("^", (base, exponent))
    size = exponent.args[0]
    if not size and _is_positive(base):
        return ONE
    if base.name == "*" and (size.denominator == 1 or _is_positive(base)):
        return _product([_power(factor, exponent) for factor in base.args])
    if base.name == "^" and _is_positive(base):
        return _power(base.args[0], combined("*", [base.args[1], exponent]))
    if base.name == "number" and _is_positive(base) and 1 < size.denominator <= _MAX_ROOT:
        value = base.args[0]
        root = Fraction(*(int(fmpz(n).root(size.denominator)) for n in value.as_integer_ratio()))
        if root**size.denominator == value:
            return combined("^", [exact(root), exact(size.numerator)])
        whole = combined("^", [base, exact(size // 1)])
        return combined("*", [whole, Tree("^", (base, exact(size % 1)))])
    return combined("^", [base, exponent])


def _is_positive(tree: Tree) -> bool:
    if tree.name == "number":
        return tree.args[0] > 0 and not tree.args[1]
    if tree.name in ("^", "exp"):
        exponent = tree.args[-1]
        return exponent.name == "number" and not exponent.args[1] and all(map(_is_positive, tree.args[:-1]))
    return tree.name in ("pi", "E") or (tree.name in ("+", "*") and all(map(_is_positive, tree.args)))
