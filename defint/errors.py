"""The errors that defint raises. All derive from DefintError."""


class DefintError(Exception):
    """Base of every error that defint raises on purpose."""


class InputError(DefintError, ValueError):
    """An argument, formula or file that cannot be used as given."""


class TooLargeError(InputError):
    """Input past the documented limits on size, nesting, exponents or degrees."""


class RuleError(InputError):
    """A rule file that cannot be read, or rules that loop."""


class TimeLimitError(DefintError, TimeoutError):
    """The call ran past its `timeout`."""


class DivergentIntegralError(DefintError):
    """The integral diverges for all allowed values of its parameters."""

    def __init__(self, point: object, behaviour: str, variable: str | None = None) -> None:
        super().__init__(point, behaviour, variable)
        self.point, self.behaviour, self.variable = point, behaviour, variable

    def __str__(self) -> str:
        place = f"{self.variable} = {self.point}" if self.variable else self.point
        return f"the integral diverges at {place}: {self.behaviour}"


class VerificationError(DefintError):
    """With `verify=True`: quadrature contradicts the answer."""
