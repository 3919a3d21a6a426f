"""Polynomials with symbolic coefficients, with the part of fmpq_poly's interface that series need."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from defint.contfrac.elements import Element
from defint.deadline import checkpoint


class DensePolynomial:
    __slots__ = ("_items", "_zero")

    def __init__(self, coefficients: list[Any], zero: Element) -> None:
        checkpoint()
        items = [item if isinstance(item, Element) else zero + item for item in coefficients]
        while items and not items[-1]:
            items.pop()
        self._items, self._zero = items, zero

    def _like(self, coefficients: list[Any]) -> DensePolynomial:
        return DensePolynomial(coefficients, self._zero)

    def length(self) -> int:
        return len(self._items)

    def __getitem__(self, index: int) -> Element:
        return self._items[index] if index < len(self._items) else self._zero

    def __add__(self, other: DensePolynomial) -> DensePolynomial:
        return self._like([a + b for a, b in zip_longest(self._items, other._items, fillvalue=self._zero)])

    def __sub__(self, other: DensePolynomial) -> DensePolynomial:
        return self._like([a - b for a, b in zip_longest(self._items, other._items, fillvalue=self._zero)])

    def __mul__(self, scalar: Any) -> DensePolynomial:
        return self._like([item * scalar for item in self._items])

    def __truediv__(self, scalar: Any) -> DensePolynomial:
        return self._like([item / scalar for item in self._items])

    def mul_low(self, other: DensePolynomial, length: int) -> DensePolynomial:
        product = [self._zero] * min(length, self.length() + other.length())
        for i, a in enumerate(self._items[:length]):
            if a:
                checkpoint()
                for j, b in enumerate(other._items[: length - i]):
                    if b:
                        product[i + j] += a * b
        return self._like(product)

    def left_shift(self, count: int) -> DensePolynomial:
        return self._like([self._zero] * count + self._items)

    def right_shift(self, count: int) -> DensePolynomial:
        return self._like(self._items[count:])

    def truncate(self, length: int) -> DensePolynomial:
        return self._like(self._items[:length])
