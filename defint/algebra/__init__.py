"""The engine's own expressions and conditions, and the one door to and from SymPy."""

from defint.algebra import arithmetic  # noqa: F401  (gives the nodes their operators)
