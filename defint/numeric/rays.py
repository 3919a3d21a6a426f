"""The integral along one ray: toward a finite end or toward infinity, in the logarithm of the distance.

In that variable, u, a power at the end becomes an exponential, and every scale gets its share of points.
"""

from __future__ import annotations

import cmath
from collections.abc import Callable
from dataclasses import dataclass
from math import exp, inf, log
from typing import NamedTuple

from flint import acb, arb, ctx

from defint.deadline import checkpoint
from defint.numeric.failures import EvaluationError
from defint.numeric.panels import POINTS, Panel, integrate_panel
from defint.numeric.precision import flint_precision
from defint.numeric.program import Program
from defint.numeric.tails import NARROW, Tail

_FIRST_BITS, _MAX_BITS, _WANTED_BITS = 80, 2560, 46
_PANEL_TOLERANCE, _TAIL_TOLERANCE = 1e-11, 1e-9
_MAX_DEPTH = 330.0
_MPMATH_COST = 100
_PROBE_BITS, _PANELS_BEFORE_PROBE = 320, 40


class Quadrature(NamedTuple):
    """`mass` is the integral of the modulus, as far as it was followed. `reason` says what went wrong."""

    value: complex
    error: float
    mass: float = 0.0
    reason: str = ""
    diverges: bool = False

    @property
    def conclusive(self) -> bool:
        """Whether six digits are known, or the value is zero as nearly as the integrand's size can show."""
        return self.error <= 1e-6 * abs(self.value) or self.error <= 1e-9 * self.mass


def failure(reason: str, diverges: bool = False) -> Quadrature:
    return Quadrature(complex("nan"), inf, 0.0, reason, diverges)


class _TooLarge(EvaluationError):
    """The integrand left the range of floating-point numbers."""


@dataclass
class Effort:
    """What the rays of one integral share. A value at the lowest precision costs 1."""

    left: float
    mass: float = 0.0


class Ray:
    """The points origin + step*exp(-u), or origin + step*exp(u) if `outward`, for u from 0 on."""

    def __init__(
        self, integrand: Program, ends: Callable[[None], tuple[acb, acb]], outward: bool, effort: Effort
    ) -> None:
        self.integrand, self.ends, self.sign, self.effort = integrand, ends, 1 if outward else -1, effort
        self.bits = _FIRST_BITS

    def integrate(self) -> Quadrature:
        try:
            return self._march(cautious=False)
        except _TooLarge as error:
            return failure(str(error), self._explodes())
        except EvaluationError:
            # Far out it may be beyond computing, and then its limit has to be extrapolated.
            self.bits = _FIRST_BITS
        try:
            return self._march(cautious=True)
        except EvaluationError as error:
            return failure(str(error))

    def _march(self, cautious: bool) -> Quadrature:
        u, total, error, mass = 0.0, 0j, 0.0, 0.0
        width = NARROW if cautious else 1.0 if self.sign > 0 else 2.5
        tail, best, waves = None, failure("the integrand needs too many points"), 0
        probed = False
        while self.effort.left > 0 and u < _MAX_DEPTH:
            checkpoint()
            try:
                panel = integrate_panel(self._values, u, width)
            except EvaluationError:
                if best.error < inf:
                    return best
                raise
            scale = self.effort.mass + mass + panel.mass
            allowed = _PANEL_TOLERANCE * scale
            change = 0.9 * (allowed / panel.error) ** (1 / 28) if panel.error else 3.0
            if panel.error > allowed:
                width *= min(max(change, 0.3), 0.75)
                if width < 1e-14 * (1 + u):
                    return failure("the integrand has a singularity inside the interval")
                continue
            turns = panel.turns
            tail = (tail or Tail(total)) if width <= NARROW else None
            u, total, error, mass = (
                u + width,
                total + sum(panel.parts),
                error + panel.error,
                mass + panel.mass,
            )
            if (rest := _remainder(panel, scale)) is not None:
                if rest[1] == inf:
                    return failure("the integral diverges", diverges=True)
                return Quadrature(total + rest[0], error + rest[1], mass)
            if tail is not None:
                value, spread = tail.add(panel, turns)
                if not probed and (spread < inf or len(tail.panels) > _PANELS_BEFORE_PROBE):
                    probed = True
                    if self._persists():
                        return failure("the waves of the integrand don't die away, or too slowly")
                if error + spread < best.error:
                    best = Quadrature(value, error + spread, mass)
                if spread <= _TAIL_TOLERANCE * max(abs(value), 1e-3 * scale):
                    return best
            waves = 3 if turns >= 5 else waves - (turns < 2)
            limit = NARROW if cautious or waves > 0 else min(2 + 2 * u, _MAX_DEPTH + 1 - u)
            width = min(width * min(change, 3.0), limit)
        return best

    def _values(self, nodes: list[float]) -> list[complex]:
        negligible = 1e-17 * self.effort.mass
        values, spare, fallbacks = [], _MAX_BITS, self.integrand.fallbacks
        with flint_precision(self.bits):
            for u in nodes:
                while True:
                    ball = self._ball(u)
                    self.effort.left -= (ctx.prec / _FIRST_BITS) ** 1.2
                    accuracy = ball.rel_accuracy_bits() if ball.is_finite() else 0
                    if accuracy >= _WANTED_BITS or (
                        ball.is_finite() and ball.rad() < max(negligible, 1e-250)
                    ):
                        break
                    if ctx.prec >= _MAX_BITS:
                        raise EvaluationError("the integrand can't be computed everywhere in the interval")
                    checkpoint()
                    self.bits = ctx.prec = 2 * ctx.prec
                value = complex(ball)
                size = abs(value.real) + abs(value.imag)
                if not size < 1e140:
                    raise _TooLarge("the integrand grows too large")
                negligible, spare = max(negligible, 1e-17 * size), min(spare, accuracy - _WANTED_BITS)
                values.append(value)
        if spare > self.bits / 2 and self.bits > _FIRST_BITS:
            self.bits //= 2
        self.effort.left -= _MPMATH_COST * (self.integrand.fallbacks - fallbacks)
        return values

    def _ball(self, u: float, stretch: acb | int = 1) -> acb:
        origin, step = self.ends(None)
        offset = step * exp(self.sign * u) * stretch
        return self.integrand.run(origin + offset) * abs(offset)

    def _persists(self) -> bool:
        """Whether one wave is about as large very far out as nearer. A cut-off would sum those too."""

        def area(u: float) -> acb:
            height = slope = arb(0)
            for place in (u + 0.0173 * k for k in range(12)):
                value = self._ball(place)
                height = height.max(abs(value))
                slope = slope.max(abs(self._ball(place, 1 + tiny) - value) / tiny.real)
            return height * height / slope

        try:
            with flint_precision(_PROBE_BITS):
                tiny = acb(2) ** (-_PROBE_BITS // 2)
                return bool(area(30) > 0.4 * area(10))
        except EvaluationError:
            return False

    def _explodes(self) -> bool:
        """Whether the integrand is huge, and still growing, at the far end of the ray."""
        try:
            with flint_precision(_MAX_BITS // 2):
                near, far = (abs(self._ball(u)) for u in (_MAX_DEPTH / 2, _MAX_DEPTH))
                return bool(far > near > 1e20)
        except EvaluationError:
            return False


def _remainder(panel: Panel, scale: float) -> tuple[complex, float] | None:
    """The integral beyond the panel and its error, if that is small; the error is inf if it diverges."""
    end, values, nodes = panel.start + panel.width, panel.values, panel.nodes
    if end < 2.4 or (not scale and end < 40):
        return None
    early, late = max(map(abs, values[: POINTS // 2])), max(map(abs, values[-POINTS // 4 :]))
    if not late:
        return 0j, 0.0
    if late < early:
        bound = late * panel.width / log(early / late)
        if bound <= _PANEL_TOLERANCE * scale:
            return 0j, bound
    if end < 12 or not all(values):
        return None
    # A pure exponential, which is a pure power of the distance.
    before, rate = (cmath.log(values[k - 2] / values[k]) / (nodes[k] - nodes[k - 2]) for k in (-10, -1))
    drift = abs(rate - before)
    if drift > abs(rate) / 2 + 1e-9:  # a wave that ends near a zero only looks like a steep fall
        return None
    if rate.real < 1e-9:
        return (0j, inf) if end > 60 and drift < 1e-9 else None
    rest = values[-1] * cmath.exp(-rate * (end - nodes[-1])) / rate
    error = abs(rest) * drift / rate.real * (1 + 1 / (rate.real * panel.width))
    return (rest, error) if error <= _PANEL_TOLERANCE * scale else None
