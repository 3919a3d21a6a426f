"""All of stage 1: rewrite level by level until only pFq is left."""

from __future__ import annotations

from dataclasses import dataclass, field

from defint.algebra.arithmetic import add, factors_of, mul, power, terms_of
from defint.algebra.conditions import CONDITION_NAMES, is_call
from defint.algebra.nodes import ONE, Add, E, Expr, Fn, Mul, Num, Sym
from defint.algebra.properties import as_int
from defint.algebra.traversal import has_function, map_children
from defint.context import Context
from defint.deadline import checkpoint
from defint.errors import RuleError
from defint.rewrite.one_level import Step, exponential_step, function_step, product_step

_MAX_LEVELS = 60
_MAX_STEPS_FROM_ONE_FUNCTION = 2000
# Sums are multiplied out, to bring their series together, only up to this many terms.
_MAX_TERMS = 16


def to_series(expr: Expr, context: Context, variable: Sym | None = None) -> Expr:
    """`expr` with its functions as pFq; with `variable`, only those that depend on it.

    Symbolic parameters count as generic. A function whose form is only a limit stays as it is.
    """
    return _Rewriter(context, variable).visit(expr, elementary=True)


@dataclass
class _Rewriter:
    context: Context
    variable: Sym | None
    path: list[Step] = field(default_factory=list)
    steps_taken: int = 0
    done: dict[tuple[Expr, bool], Expr] = field(default_factory=dict)

    def visit(self, expr: Expr, elementary: bool) -> Expr:
        """`elementary` is false inside the form of a special function, whose sines and exponentials stay."""
        if isinstance(expr, (Num, Sym)) or (self.variable is not None and self.variable not in expr.free):
            return expr
        if (expr, elementary) not in self.done:
            checkpoint()
            self.done[expr, elementary] = self._rewritten(expr, elementary)
        return self.done[expr, elementary]

    def _rewritten(self, expr: Expr, elementary: bool) -> Expr:
        if isinstance(expr, Mul):
            return self._product(expr, elementary)
        if isinstance(expr, Fn):
            if expr.name in CONDITION_NAMES:
                return expr
            step = function_step(expr, self.context)
            if step and (not step.is_elementary or (elementary and expr.free)):
                return self._follow(step)
            elementary = elementary and expr.name == "Piecewise"
        return map_children(expr, lambda child: self.visit(child, elementary))

    def _follow(self, step: Step) -> Expr:
        self.steps_taken = self.steps_taken + 1 if self.path else 0
        earlier = [taken.before for taken in self.path]
        if (
            step.before in earlier
            or len(earlier) > _MAX_LEVELS
            or self.steps_taken > _MAX_STEPS_FROM_ONE_FUNCTION
        ):
            loop = self.path[earlier.index(step.before) if step.before in earlier else len(earlier) // 2 :]
            names = ", ".join(dict.fromkeys(f"{taken.rule.id} ({taken.rule.file})" for taken in loop))
            raise RuleError(f"these rules loop, and never reach pFq: {names}")
        self.path.append(step)
        result = self.visit(step.logged(self.context), step.is_elementary)
        self.path.pop()
        return result

    def _product(self, product: Mul, elementary: bool) -> Expr:
        if step := product_step(product, self.context, self.variable):
            return self._joined(self._follow(step) * self.visit(product / step.before, elementary))
        factors = (self._factor(base, exponent, elementary) for base, exponent in product.factors)
        return self._joined(mul(product.coefficient, *factors))

    def _factor(self, base: Expr, exponent: Expr, elementary: bool) -> Expr:
        varies = exponent.free if self.variable is None else self.variable in exponent.free
        if base is E and elementary and varies and (step := exponential_step(exponent, self.context)):
            return self._follow(step)
        return power(self.visit(base, elementary), self.visit(exponent, elementary=False))

    def _joined(self, product: Expr) -> Expr:
        """Join the series that rewriting has brought together, also across sums, as in J*Y."""
        terms = _multiplied_out(product)
        if not any(product_step(term, self.context, self.variable) for term in terms):
            return product
        return add(*(self.visit(term, elementary=False) for term in terms))


def _multiplied_out(expr: Expr) -> list[Expr]:
    """The terms of `expr` once the sums that hold a series are opened; `expr` alone if they are too many."""
    if not has_function(expr, "hyper") or is_call(expr, "hyper"):
        return [expr]
    if isinstance(expr, Add):
        return [part for term in terms_of(expr) for part in _multiplied_out(term)]
    terms: list[Expr] = [ONE]
    for base, exponent in factors_of(expr):
        count = as_int(exponent) or 0
        opens = isinstance(base, Add) and 0 < count < _MAX_TERMS and has_function(base, "hyper")
        for parts in [_multiplied_out(base)] * count if opens else [[power(base, exponent)]]:
            terms = [term * part for term in terms for part in parts]
            if len(terms) > _MAX_TERMS:
                return [expr]
    return terms
