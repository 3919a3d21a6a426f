"""Continued fractions of power series, of ratios of hypergeometric functions and of Riccati equations."""

from defint.contfrac.delta import delta_fraction
from defint.contfrac.errors import NoFractionError, NoSeriesError, NotAdmissibleError, TooFewCoefficientsError
from defint.contfrac.fraction import ContinuedFraction
from defint.contfrac.kinds import CFraction, DeltaFraction, JFraction, SFraction
from defint.contfrac.moments import first_negative
from defint.contfrac.ratio import RatioFraction, ratio_fraction
from defint.contfrac.riccati import riccati_fraction
from defint.contfrac.rogers import jacobi_rogers_table, stieltjes_rogers_table, to_series
from defint.contfrac.viscovatov import c_fraction, j_fraction, s_fraction

__all__ = [
    "CFraction",
    "ContinuedFraction",
    "DeltaFraction",
    "JFraction",
    "NoFractionError",
    "NoSeriesError",
    "NotAdmissibleError",
    "RatioFraction",
    "SFraction",
    "TooFewCoefficientsError",
    "c_fraction",
    "delta_fraction",
    "first_negative",
    "j_fraction",
    "jacobi_rogers_table",
    "ratio_fraction",
    "riccati_fraction",
    "s_fraction",
    "stieltjes_rogers_table",
    "to_series",
]
