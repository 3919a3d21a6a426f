"""The named integral transforms: each is `definte` of f times a kernel."""

from __future__ import annotations

from typing import Any

import sympy as sp

from defint.arguments import as_expression, as_variable
from defint.errors import InputError
from defint.formula.sizes import check_depth


def _is_bateman(convention: str) -> bool:
    if convention not in ("sympy", "bateman"):
        raise InputError(f"convention must be 'sympy' or 'bateman', not {convention!r}")
    return convention == "bateman"


class Transforms:
    """`convention` is "sympy" or "bateman"; other keywords go to `definte`."""

    def definte(self, expr: Any, *limits: Any, **options: Any) -> Any:
        raise NotImplementedError

    def _transform(self, f: Any, t: Any, kernel: Any, options: dict[str, Any], lo: Any = 0) -> Any:
        return self.definte(check_depth(as_expression(f, "f")) * kernel, (t, lo, sp.oo), **options)

    @staticmethod
    def _checked(t: Any, y: Any, convention: str) -> tuple[Any, bool]:
        y = as_expression(y, "the variable of the transform")
        if as_variable(t) in y.free_symbols:
            raise InputError(f"the variable of the transform must differ from {t}")
        return y, _is_bateman(convention)

    def laplace(self, f: Any, t: Any, y: Any, *, convention: str = "sympy", **options: Any) -> Any:
        """The integral of f*exp(-y*t) over (0, oo). A DiracDelta at 0 counts in full, as in the tables."""
        y, _ = self._checked(t, y, convention)
        f, lo = check_depth(as_expression(f, "f")), sp.S.Zero
        if f.has(sp.DiracDelta):
            terms = sp.Add.make_args(sp.expand_mul(f))
            f = sp.Add(
                *(term if _is_impulse_at_zero(term, t) else term * sp.Heaviside(t, 1) for term in terms)
            )
            lo = -sp.S.One
        return self._transform(f, t, sp.exp(-y * t), options, lo)

    def fourier(self, f: Any, t: Any, y: Any, *, convention: str = "sympy", **options: Any) -> Any:
        """The integral of f*exp(-2*pi*I*y*t) over the real line; Bateman's kernel is exp(-I*y*t)."""
        y, bateman = self._checked(t, y, convention)
        return self._transform(f, t, sp.exp(-sp.I * y * t * (1 if bateman else 2 * sp.pi)), options, -sp.oo)

    def fourier_sine(self, f: Any, t: Any, y: Any, *, convention: str = "sympy", **options: Any) -> Any:
        """The integral of f*sqrt(2/pi)*sin(y*t) over (0, oo); Bateman's kernel is sin(y*t)."""
        y, bateman = self._checked(t, y, convention)
        return self._transform(f, t, sp.sin(y * t) * (1 if bateman else sp.sqrt(2 / sp.pi)), options)

    def fourier_cosine(self, f: Any, t: Any, y: Any, *, convention: str = "sympy", **options: Any) -> Any:
        """The integral of f*sqrt(2/pi)*cos(y*t) over (0, oo); Bateman's kernel is cos(y*t)."""
        y, bateman = self._checked(t, y, convention)
        return self._transform(f, t, sp.cos(y * t) * (1 if bateman else sp.sqrt(2 / sp.pi)), options)

    def mellin(self, f: Any, t: Any, y: Any, *, convention: str = "sympy", **options: Any) -> Any:
        """The integral of f*t**(y - 1) over (0, oo)."""
        y, _ = self._checked(t, y, convention)
        return self._transform(f, t, t ** (y - 1), options)

    def stieltjes(self, f: Any, t: Any, y: Any, *, convention: str = "sympy", **options: Any) -> Any:
        """The integral of f/(t + y) over (0, oo)."""
        y, _ = self._checked(t, y, convention)
        return self._transform(f, t, 1 / (t + y), options)

    def hankel(self, f: Any, t: Any, y: Any, nu: Any, *, convention: str = "sympy", **options: Any) -> Any:
        """The integral of f*t*besselj(nu, y*t) over (0, oo); Bateman's kernel has sqrt(y*t) for t."""
        y, bateman = self._checked(t, y, convention)
        weight = sp.sqrt(y) * sp.sqrt(t) if bateman else t
        return self._transform(f, t, weight * _bessel(sp.besselj, nu, y * t), options)

    def y_transform(
        self, f: Any, t: Any, y: Any, nu: Any, *, convention: str = "sympy", **options: Any
    ) -> Any:
        """The integral of f*sqrt(y*t)*bessely(nu, y*t) over (0, oo): Bateman's, since SymPy has none."""
        y, _ = self._checked(t, y, convention)
        return self._transform(f, t, sp.sqrt(y) * sp.sqrt(t) * _bessel(sp.bessely, nu, y * t), options)

    def k_transform(
        self, f: Any, t: Any, y: Any, nu: Any, *, convention: str = "sympy", **options: Any
    ) -> Any:
        """The integral of f*sqrt(y*t)*besselk(nu, y*t) over (0, oo): Bateman's, since SymPy has none."""
        y, _ = self._checked(t, y, convention)
        return self._transform(f, t, sp.sqrt(y) * sp.sqrt(t) * _bessel(sp.besselk, nu, y * t), options)


def _bessel(function: Any, nu: Any, argument: Any) -> Any:
    return function(as_expression(nu, "the order nu"), argument)


def _is_impulse_at_zero(term: Any, t: Any) -> bool:
    return any(delta.args[0].subs(t, 0) == 0 for delta in term.atoms(sp.DiracDelta))
