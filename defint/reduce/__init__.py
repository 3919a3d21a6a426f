"""Stage 3: pFq, Meijer's G and named functions in their plainest form."""

from defint.reduce.reducer import reduce_series

__all__ = ["reduce_series"]
