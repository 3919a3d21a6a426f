"""Stage 1: special functions as pFq, by the rules of kind "rewrite"."""

from defint.rewrite.one_level import rewrite_once
from defint.rewrite.series import to_series

__all__ = ["rewrite_once", "to_series"]
