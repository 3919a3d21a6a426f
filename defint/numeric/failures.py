"""Why an expression has no number."""

from defint.errors import DefintError


class EvaluationError(DefintError, ArithmeticError):
    """The expression has no value that can be computed at this point."""


class PoleError(EvaluationError):
    """The point is a pole or a logarithmic singularity."""


class NoBoundError(EvaluationError):
    """No algorithm with a proven error bound covers these arguments."""


class CostlyError(NoBoundError):
    """A bound is known, but only at a precision of about `bits`."""

    def __init__(self, message: str, bits: float = float("inf")) -> None:
        super().__init__(message)
        self.bits = bits
