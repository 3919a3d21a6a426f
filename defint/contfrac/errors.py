"""Why a continued fraction cannot be given."""

from defint.errors import InputError


class NoFractionError(InputError):
    """The function has no continued fraction of the type asked for."""


class TooFewCoefficientsError(InputError):
    """The coefficients or terms that were given do not determine the result."""


class NotAdmissibleError(InputError):
    """The Riccati equation fails a condition of Cooper's Definition 4."""


class NoSeriesError(InputError):
    """The function has no power series at 0."""
