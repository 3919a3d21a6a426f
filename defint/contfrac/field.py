"""The exact field that holds the coefficients of one computation, and the way to and from SymPy."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from operator import add, mul
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_poly

from defint.algebra.door import Door, exact_value
from defint.algebra.floats import with_floats
from defint.algebra.nodes import Singular
from defint.algebra.rational import Ring
from defint.algebra.sympy_nodes import product, rational, sum_of
from defint.contfrac.dense import DensePolynomial
from defint.contfrac.elements import Element, Poly
from defint.contfrac.zero_test import ZeroTest
from defint.deadline import checkpoint
from defint.errors import InputError, TooLargeError

Scalar = Any  # a flint.fmpq in the field of the rationals, and an Element in any other
MAX_DEGREE = 5000
_GAMMA_LIKE = (sp.gamma, sp.factorial, sp.binomial, sp.RisingFactorial, sp.FallingFactorial, sp.beta)
_LONGEST_FACTORED = 2000  # terms


class OutsideField(Exception):
    """A constant turned up that the field was not built for. The caller starts again with a larger one."""

    def __init__(self, constant: Any) -> None:
        self.constant = constant


def _operands(expr: Any) -> tuple[Any, ...]:
    """What `expr` is made of by rational operations: nothing, if it is a number or a generator."""
    if expr.is_Add or expr.is_Mul:
        return expr.args
    if expr.is_Pow and expr.exp.is_Integer:
        if abs(expr.exp) > MAX_DEGREE:
            raise TooLargeError(f"a polynomial has a degree above {MAX_DEGREE}")
        return (expr.base,)
    if isinstance(expr, _GAMMA_LIKE):  # so that gamma(a + 2) and gamma(a) share a generator
        if any(abs(argument.as_coeff_Add()[0]) > MAX_DEGREE for argument in expr.args):
            raise TooLargeError(f"a gamma function is shifted by more than {MAX_DEGREE}")
        opened = sp.expand_func(expr)
        opened = sp.expand_func(expr.rewrite(sp.gamma)) if opened == expr else opened
        return () if opened == expr else (opened,)
    return ()


class Field:
    """The rationals, with the symbols and the irrational constants of `exprs` adjoined.

    Floats count as the rationals they stand for, and make every result a Float.
    """

    def __init__(self, exprs: Iterable[Any]) -> None:
        self.float_bits = 0
        self._known: dict[Any, Scalar] = {}
        self.generators: list[Any] = []
        self.zero: Scalar = fmpq(0)
        self._zero_test: ZeroTest | None = None
        leaves = self._leaves(exprs)
        self.is_rational = not leaves
        if leaves:
            try:
                self._adjoin(leaves)
            except Singular:
                raise InputError("a coefficient is infinite") from None
        self.one: Scalar = self.zero + 1

    def _leaves(self, exprs: Iterable[Any]) -> list[Any]:
        leaves, seen, pending = [], set(), list(exprs)
        while pending:
            expr = pending.pop()
            if expr.is_Float:
                self.float_bits = max(self.float_bits, expr._prec)
            elif not expr.is_Rational and expr not in seen:
                seen.add(expr)
                operands = _operands(expr)
                pending.extend(operands)
                if not operands:
                    leaves.append(expr)
        return leaves

    def _adjoin(self, leaves: list[Any]) -> None:
        door = Door()
        nodes = [door.enter(leaf) for leaf in leaves]
        self.float_bits = max(self.float_bits, door.float_bits)
        ring = Ring(nodes)
        self.generators = [door.leave(generator) for generator in ring.generators]
        roots, free = [], True
        for index, generator in enumerate(self.generators):
            if generator is sp.I or (
                generator.is_Pow and generator.exp is sp.S.Half and generator.base.is_Integer
            ):
                roots.append((index, ring.context.gen(index) ** 2 - int(generator**2)))
            elif not generator.is_Symbol:
                free = False
        self.zero = Element(ring.context.constant(0), ring.one, tuple(roots))
        self._zero_test = None if free else ZeroTest(self.generators)
        for leaf, node in zip(leaves, nodes, strict=True):
            self._known[leaf] = self.zero.over(*ring.fraction(node))

    def enter(self, expr: Any) -> Scalar:
        try:
            value = self._value(expr)
        except OutsideField:
            raise OutsideField(expr) from None
        return value if self.is_rational else self.zero + value

    def _value(self, expr: Any) -> Scalar:
        if expr.is_Rational:
            return fmpq(expr.p, expr.q)
        if expr.is_Float:
            return fmpq(*exact_value(expr).as_integer_ratio())
        if expr not in self._known:
            checkpoint()
            values = [self._value(operand) for operand in _operands(expr)]
            if not values:
                raise OutsideField(expr)
            if expr.is_Pow:
                if expr.exp < 0 and self.is_zero(values[0]):
                    raise InputError(f"{expr} divides by zero")
                values = [values[0] ** int(expr.exp)]
            self._known[expr] = reduce(add if expr.is_Add else mul, values)
        return self._known[expr]

    def is_zero(self, value: Scalar) -> bool:
        """Zero for all values of the symbols, if only by an identity such as sin(a)**2 + cos(a)**2 = 1."""
        if not value:
            return True
        return self._zero_test is not None and isinstance(value, Element) and self._zero_test(value.top)

    def polynomial(self, coefficients: list[Scalar]) -> Any:
        return fmpq_poly(coefficients) if self.is_rational else DensePolynomial(coefficients, self.zero)

    def leave(self, value: Scalar, *, factored: bool = True) -> Any:
        """The value as the user gets it."""
        result = self.exact(value, factored=factored)
        return with_floats(result, self.float_bits) if self.float_bits and result != 0 else result

    def exact(self, value: Scalar, *, factored: bool = True) -> Any:
        if not isinstance(value, Element):
            return _number(value)
        if value.bottom.is_one() and not factored:
            return self._expanded(value.top)
        return sp.Mul(*self._factors(value.top), *(1 / factor for factor in self._factors(value.bottom)))

    def _expanded(self, poly: Poly) -> Any:
        # Monomials in symbols are canonical as they stand, which SymPy's constructors are slow to find out.
        plain = all(generator.is_Symbol for generator in self.generators)
        terms = []
        for degrees, coefficient in poly.terms():
            checkpoint()
            powers = [g ** int(n) for g, n in zip(self.generators, degrees, strict=False) if n]
            terms.append(
                product(_number(coefficient), powers) if plain else sp.Mul(_number(coefficient), *powers)
            )
        if not plain:
            return sp.Add(*terms)
        return sum_of(terms.pop() if terms and terms[-1].is_Rational else sp.S.Zero, terms)

    def _factors(self, poly: Poly) -> list[Any]:
        if not 1 < len(poly) <= _LONGEST_FACTORED or not self._has_symbols(poly):
            return [self._expanded(poly)]
        content, factors = poly.factor()
        return [_number(content), *(self._expanded(factor) ** int(n) for factor, n in factors)]

    def _has_symbols(self, poly: Poly) -> bool:
        return any(n > 0 and not g.is_number for g, n in zip(self.generators, poly.degrees(), strict=False))


def _number(value: Any) -> Any:
    return rational(int(value.p), int(value.q))
