"""Definite integrals of special functions in closed form."""

from defint.errors import (
    DefintError,
    DivergentIntegralError,
    InputError,
    RuleError,
    TimeLimitError,
    TooLargeError,
)

__version__ = "0.1.0"
