"""One spelling for every radicand, exponent and argument, so that equal parts can be collected."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from defint.algebra.arithmetic import exp, mul, power
from defint.algebra.calls import call
from defint.algebra.conditions import CONDITION_NAMES, conjuncts, is_generic
from defint.algebra.expansion import expand
from defint.algebra.nodes import Add, E, Expr, Fn, Mul, Num, Singular, Sym
from defint.algebra.properties import as_int, is_integer
from defint.algebra.rational import factor, from_fmpq
from defint.algebra.traversal import map_children
from defint.context import Context
from defint.deadline import checkpoint
from defint.reduce.lookup import entries
from defint.reduce.tidy.collecting import Collector
from defint.reduce.tidy.terms import is_rational, mentions
from defint.reduce.tidy.trigonometric import at_inverse

# Rules step through their `numbers` one at a time, so these must be small.
_MAX_NUMBER = 40
_MAX_BERNOULLI = 200
_MAX_UNCOLLECTED = 400
_SIGN_DEPENDENT = frozenset(("Abs", "sign", "arg", "log", "Heaviside", "Min", "Max", "re", "im"))


class Normaliser:
    def __init__(self, context: Context) -> None:
        self.context, self.facts = context, context.facts
        self.collector = Collector(context.facts)
        self._done: dict[Expr, Expr] = {}

    def compact(self, expr: Expr) -> Expr:
        return self.collector.collected(self.normal(expr))

    def normal(self, expr: Expr) -> Expr:
        if not isinstance(expr, (Add, Mul, Fn)) or is_rational(expr):
            return expr
        if expr not in self._done:
            checkpoint()
            self._done[expr] = expr  # ends a circle of rules
            if isinstance(expr, Fn):
                self._done[expr] = self._function(expr)
            elif isinstance(expr, Mul):
                powers = [self._power(b, e) for b, e in expr.factors]
                pairs = zip(powers, expr.factors, strict=True)
                rebuilt = (new or power(*old) for new, old in pairs)
                self._done[expr] = mul(expr.coefficient, *rebuilt) if any(powers) else expr
            else:
                self._done[expr] = map_children(expr, self.normal)
        return self._done[expr]

    def _power(self, base: Expr, exponent: Expr) -> Expr | None:
        """None for a power that is plainly in its normal form."""
        if isinstance(base, (Num, Sym)) and isinstance(exponent, (Num, Sym)):
            return None
        if (
            isinstance(exponent, Num)
            and exponent.q == 1
            and isinstance(base, Fn)
            and self.normal(base) == base
        ):
            return None
        exponent = self.normal(exponent)
        if base is E:
            return exp(expand(factor(exponent) if mentions(exponent, ")^#-") else exponent))
        base = self.normal(base)
        if not is_integer(exponent) or (as_int(exponent) or 0) < 0 and not is_rational(base):
            base = self.collector.one_fraction(base)
        return power(base, expand(exponent), self.facts.where)

    def _function(self, function: Fn) -> Expr:
        if function.name in CONDITION_NAMES or function.name == "Piecewise":
            return function
        args = tuple(self.collector.argument(self.normal(arg)) for arg in function.args)
        value = function if args == function.args else call(function.name, *args)
        if function.name in _SIGN_DEPENDENT:
            value = self.facts.refine(value)
        if not isinstance(value, Fn) or value.name != function.name:
            return self.normal(value)
        if value.name == "bernoulli" and len(args) == 1 and 1 < (n := as_int(args[0]) or 0) <= _MAX_BERNOULLI:
            return from_fmpq(fmpq.bernoulli(n))
        result = at_inverse(value) or next(self.by_rules(value, "always"), None)
        if result is None:
            return value
        # Left uncollected, the steps of a recurrence would double in length.
        return self.normal(self.compact(result) if len(self.normal(result)) > _MAX_UNCOLLECTED else result)

    def by_rules(self, function: Fn, use: str) -> Iterator[Expr]:
        """The values that the rules of kind "tidy" with this `use` give for `function`."""
        for entry in entries("tidy", use, function.name, self.context):
            rule = entry.rule
            about_i, numbers = "I*" in rule.fields["match"], rule.fields.get("numbers", ())
            if about_i and not mentions(function, "%I"):
                continue
            if numbers and not any(isinstance(x, Num) for x in function.args):
                continue
            for bindings in entry.matches(function, self.facts):
                if about_i and any(mentions(value, "%I") for value in bindings.values()):
                    continue
                if not all(_is_small(value) for name, value in bindings.items() if name.name[1:] in numbers):
                    continue
                try:
                    if "prefer" not in rule.fields or self._holds_mostly(rule.instance("prefer", bindings)):
                        yield rule.instance("result", bindings)
                except Singular:
                    continue

    def _holds_mostly(self, condition: Expr) -> bool:
        return all(map(is_generic, conjuncts(self.facts.residue(condition))))


def _is_small(value: Expr) -> bool:
    return isinstance(value, Num) and abs(value.p) <= _MAX_NUMBER * value.q
