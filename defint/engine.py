"""The public calls, on a set of rules."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from os import PathLike
from typing import TYPE_CHECKING, Any

import sympy as sp

from defint import arguments
from defint.algebra.door import Door
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, Expr, Singular
from defint.algebra.to_sympy import unevaluated_piecewise, with_floats
from defint.context import Context
from defint.deadline import time_limit
from defint.derivation import Derivation
from defint.driver import stages
from defint.driver.integral import Limits, iterated
from defint.driver.outcomes import Diverges, Unsolved
from defint.driver.wording import in_real_terms
from defint.errors import InputError, TooLargeError, VerificationError
from defint.integrate.problem import Answer
from defint.rulebook.book import Rulebook
from defint.transforms import Transforms

if TYPE_CHECKING:
    from defint.numeric.verify import Verdict


class Engine(Transforms):
    """defint's calls with a user's own rule files, or folders of them, added. Engines share nothing."""

    def __init__(self, rule_paths: Iterable[str | PathLike[str]] | str | PathLike[str] = ()) -> None:
        is_many = isinstance(rule_paths, Iterable) and not isinstance(rule_paths, str)
        paths: list[Any] = list(rule_paths) if is_many else [rule_paths]  # type: ignore[arg-type]
        if not all(isinstance(path, (str, PathLike)) for path in paths):
            raise InputError(f"rule_paths must be a list of paths, not {rule_paths!r}")
        self._rules = Rulebook(paths)

    @property
    def function_names(self) -> tuple[str, ...]:
        """The new functions that the user's rules define. Call them through `sympy.Function(name)`."""
        return tuple(self._rules.new_functions)

    def definte(
        self,
        expr: Any,
        *limits: Any,
        conds: str = "piecewise",
        timeout: float | None = None,
        verify: bool = False,
        assume: Any = None,
    ) -> Any:
        """The definite integral of `expr` over `t` (from 0 to oo) or `(t, lo, hi)`; several limits iterate.

        `conds` is "piecewise" (the value, inside a Piecewise unless its condition is proved), "separate"
        (value, condition) or "none". An integral out of reach comes back as an Integral, a divergent one
        raises DivergentIntegralError. `timeout` is in seconds. `verify` checks the answer by quadrature and
        raises VerificationError if they disagree. `assume` is a condition on the parameters to take as true.
        """
        result = self.derive(expr, *limits, conds=conds, timeout=timeout, verify=verify, assume=assume)
        if result.verdict is not None:
            _insist_on(result.verdict)
        if conds == "separate":
            return result.value, result.condition
        if conds == "none" or result.condition is sp.true:
            return result.value
        return unevaluated_piecewise((result.value, result.condition), (result.integral, sp.true))

    def derive(
        self,
        expr: Any,
        *limits: Any,
        conds: str = "piecewise",
        timeout: float | None = None,
        verify: bool = False,
        assume: Any = None,
    ) -> Derivation:
        """As `definte`, but returns a Derivation: the value, its condition and the steps that led to them."""
        arguments.checked_conds(conds)
        integrand, ranges = arguments.integrand_and_limits(expr, limits)
        assumed = arguments.checked_assumption(assume)
        with _guarded(timeout):
            definitions = self._definitions(integrand)
            result = self._derived(integrand, ranges, assumed)
            result.definitions = definitions | self._definitions(result.value)
            if verify and result.solved:
                result.check()
        return result

    def _definitions(self, expr: Any) -> dict[Any, Any]:
        """The calls of new functions in `expr`, in known functions. Raises RuleError where rules loop."""
        if not self._rules.user_rules:
            return {}
        from defint.user_functions import definitions

        return definitions(expr, self._rules)

    def _derived(self, integrand: Any, ranges: list[tuple[Any, Any, Any]], assumed: Any) -> Derivation:
        door = Door(variables=[each[0] for each in ranges])
        context = Context(self._rules, Facts(door.admit(assumed)))
        if assumed is not sp.true and context.facts.is_contradictory():
            raise InputError(f"the assumption {assumed} can't hold")
        limits = [(door.enter(variable), door.admit(lo), door.admit(hi)) for variable, lo, hi in ranges]
        value, condition, reason = None, sp.true, None
        try:
            answer = _where_defined(door.admit(integrand), limits, context)  # type: ignore[arg-type]
            answer, twins = in_real_terms(answer, context.facts)
            door.originals.update((twin, door.originals[x]) for twin, x in twins.items())
            value, condition = door.leave(answer.value), door.leave(answer.condition)
            value = with_floats(value, door.float_bits) if door.float_bits else value
        except Diverges as failure:
            raise _explained("divergence_of", failure, door)() from None
        except Unsolved as failure:
            reason = _explained("reason_of", failure, door)
        return Derivation(
            integrand, ranges, assumed, value, condition, reason, _explained("steps_of", context.log, door)
        )

    def to_hyper(self, expr: Any) -> Any:
        """Stage 1 alone: the functions in `expr` as hypergeometric series."""
        return self._rewritten(expr, stages.to_series)

    def reduce_hyper(self, expr: Any) -> Any:
        """Stage 3 alone: the hyper and meijerg in `expr` as elementary or named functions, where they are."""
        return self._rewritten(expr, stages.reduced_alone)

    def _rewritten(self, expr: Any, stage: Callable[[Expr, Context], Expr]) -> Any:
        expr, door = arguments.as_expression(expr, "the expression"), Door()
        with _guarded(None):
            try:
                value = door.leave(stage(door.admit(expr), Context(self._rules)))
            except Singular as error:
                raise InputError(f"{expr} has no finite value: {error}") from None
        return with_floats(value, door.float_bits) if door.float_bits else value


def _where_defined(integrand: Expr, limits: list[Limits], context: Context) -> Answer:
    """The domain of a user's new function becomes part of the answer's condition."""
    if not context.rules.new_functions:
        return iterated(integrand, limits, context)
    from defint.rulebook.definitions import domain_of

    domain = context.facts.residue(domain_of(integrand, [each[0] for each in limits], context.rules))
    if domain is FALSE:
        raise Unsolved("stage 1 has no rule that defines the new function at these arguments")
    return iterated(integrand, limits, context.assuming(domain)).provided(domain)


def _insist_on(verdict: Verdict) -> None:
    if verdict.status == "disagrees":
        raise VerificationError(f"quadrature contradicts the answer: {verdict}")
    if verdict.status != "agrees":
        warnings.warn(f"the answer is not verified: {verdict}", RuntimeWarning, stacklevel=3)


@contextmanager
def _guarded(timeout: float | None) -> Iterator[None]:
    with time_limit(arguments.checked_timeout(timeout)):
        try:
            yield
        except RecursionError:
            raise TooLargeError("the expression is nested too deeply") from None


def _explained(name: str, *args: Any) -> Callable[[], Any]:
    """Few callers ask why, so neither the words nor their module are made beforehand."""
    return lambda: getattr(import_module("defint.explanation"), name)(*args)
