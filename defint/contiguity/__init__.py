"""Shift operators for pFq and Meijer's G, on python-flint polynomials alone."""

from defint.contiguity.equation import Equation, SingularShift
from defint.contiguity.operators import Combination, express
from defint.contiguity.relations import dependence

__all__ = ["Combination", "Equation", "SingularShift", "dependence", "express"]
