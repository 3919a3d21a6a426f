"""How an integral was done, or why it was not."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

if TYPE_CHECKING:
    from defint.numeric.verify import Verdict

_LATEX_ESCAPES = {c: f"\\{c}" for c in "#$%&_{}"} | {"\\": "/", "^": " ", "~": "-"}


@dataclass(frozen=True)
class Step:
    """One rule or algorithm that fired. `before` and `after` are SymPy expressions."""

    stage: int
    rule_id: str
    source: str
    before: Any
    after: Any

    def __str__(self) -> str:
        return f"stage {self.stage}, {self.rule_id} ({self.source})\n    {self.before}\n    = {self.after}"


class Derivation:
    """The result of `derive`. Where the integral is unsolved, `value` is the Integral and `reason` says why."""

    def __init__(
        self,
        integrand: Any,
        limits: list[tuple[Any, Any, Any]],
        assumed: Any,
        value: Any,
        condition: Any,
        reason: str | None,
        steps: Callable[[], list[Step]],
    ) -> None:
        self._integrand, self._limits, self._assumed, self._steps = integrand, limits, assumed, steps
        self.value = self.integral if value is None else value
        self.condition, self.reason = condition, reason
        self.verdict: Verdict | None = None
        # What the functions of a user's rules stand for, where they occur in the integrand or the value.
        self.definitions: dict[Any, Any] = {}

    @cached_property
    def integral(self) -> Any:
        """The unevaluated Integral."""
        return sp.Integral(self._integrand, *self._limits)

    @property
    def solved(self) -> bool:
        return self.reason is None

    @cached_property
    def steps(self) -> list[Step]:
        return self._steps()

    def check(self) -> Verdict:
        """Compare the answer with quadrature at points inside its conditions."""
        from defint.numeric.verify import Verdict, verify_integral

        if self.verdict is None:
            if not self.solved or len(self._limits) > 1:
                cause = (
                    "an iterated integral can't be checked" if self.solved else "there is no answer to check"
                )
                return Verdict("inconclusive", reason=cause)
            condition = sp.And(self.condition, self._assumed)
            integrand, value = (expr.xreplace(self.definitions) for expr in (self._integrand, self.value))
            self.verdict = verify_integral(integrand, self._limits[0], value, condition)
        return self.verdict

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "steps": self.steps, "_steps": list}

    def __str__(self) -> str:
        lines = [str(self.integral), *(f"{n}. {step}" for n, step in enumerate(self.steps, 1))]
        if not self.solved:
            return "\n".join([*lines, f"unsolved: {self.reason}"])
        return "\n".join(
            [*lines, f"= {self.value}", *([] if self.condition is sp.true else [f"if {self.condition}"])]
        )

    __repr__ = __str__

    def _repr_latex_(self) -> str:
        def text(words: str) -> str:
            return "\\text{" + words.translate(str.maketrans(_LATEX_ESCAPES)) + "}"

        rows = []
        for n, step in enumerate(self.steps, 1):
            # MathJax shows an escape inside \text as it stands, so ids lose their underscores.
            heading = text(f"{n}. Stage {step.stage}: {step.rule_id} ({step.source})".replace("_", " "))
            rows += [heading, f"\\quad {sp.latex(step.before)} = {sp.latex(step.after)}"]
        if self.solved:
            rows += [text("Result"), f"\\quad {sp.latex(self.integral)} = {sp.latex(self.value)}"]
            rows += [] if self.condition is sp.true else [f"\\quad {text('if ')} {sp.latex(self.condition)}"]
        else:
            rows += [sp.latex(self.integral), text(f"Unsolved: {self.reason}".replace("_", " "))]
        return "$$\\begin{aligned}" + " \\\\ ".join(f"& {row}" for row in rows) + "\\end{aligned}$$"
