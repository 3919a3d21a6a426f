"""Bringing an answer to the form that a table would print."""

from defint.reduce.tidy.search import tidy

__all__ = ["tidy"]
