"""How an integral was done, or why it was not."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp

if TYPE_CHECKING:
    from defint.numeric.verify import Verdict

# The id and the source of a step that shows the whole expression at the end of a stage.
RESULT = ("result", "the steps above, put together")


@dataclass(frozen=True)
class Step:
    """One rule or algorithm that fired. `before` and `after` are SymPy expressions."""

    stage: int
    rule_id: str
    source: str
    before: Any
    after: Any

    def __str__(self) -> str:
        from defint.formula.printing import as_text

        return f"{self.heading}\n    {as_text(self.before)}\n    = {as_text(self.after)}"

    @property
    def heading(self) -> str:
        return f"stage {self.stage}, {self.rule_id} ({self.source})"


class Derivation:
    """The result of `derive`. If it is unsolved, `value` is the Integral; `reason` says why."""

    def __init__(
        self,
        integrand: Any,
        limits: list[tuple[Any, Any, Any]],
        assumed: Any,
        value: Any,
        condition: Any,
        reason: Callable[[], str] | None,
        steps: Callable[[], list[Step]],
    ) -> None:
        self._integrand, self._limits, self._assumed, self._steps = integrand, limits, assumed, steps
        self.value = self.integral if value is None else value
        self.condition, self._reason, self.solved = condition, reason, reason is None
        self.verdict: Verdict | None = None
        # What the functions of a user's rules stand for, where they occur in the integrand or the value.
        self.definitions: dict[Any, Any] = {}

    @cached_property
    def integral(self) -> Any:
        """The unevaluated Integral."""
        return sp.Integral(self._integrand, *self._limits)

    @cached_property
    def reason(self) -> str | None:
        """Which stage stopped, and on what."""
        return self._reason() if self._reason else None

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
        return {**self.__dict__, "steps": self.steps, "_steps": list, "reason": self.reason, "_reason": None}

    def __str__(self) -> str:
        from defint.formula.printing import as_text

        lines = [as_text(self.integral), *(f"{n}. {step}" for n, step in enumerate(self.steps, 1))]
        if not self.solved:
            return "\n".join([*lines, f"unsolved: {self.reason}"])
        condition = [] if self.condition is sp.true else [f"if {as_text(self.condition)}"]
        return "\n".join([*lines, f"answer: {as_text(self.value)}", *condition])

    __repr__ = __str__

    def _repr_latex_(self) -> str:
        from defint.formula.printing import as_latex, words_as_latex

        blocks = [[as_latex(self.integral)]]
        for n, step in enumerate(self.steps, 1):
            equation = rf"\qquad {as_latex(step.before)} = {as_latex(step.after)}"
            blocks.append([*words_as_latex(f"{n}. {step.heading}"), equation])
        if self.solved:
            blocks.append([r"\textbf{Answer}", rf"\qquad {as_latex(self.integral)} = {as_latex(self.value)}"])
            if self.condition is not sp.true:
                blocks[-1].append(rf"\qquad \text{{if }} {as_latex(self.condition)}")
        else:
            blocks.append([r"\textbf{Unsolved}", *words_as_latex(str(self.reason))])
        body = r" \\[1.5ex] ".join(r" \\ ".join(f"& {row}" for row in block) for block in blocks)
        return rf"$\displaystyle \begin{{aligned}}{body}\end{{aligned}}$"
