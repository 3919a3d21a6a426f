"""Regression suites: read a file of integrals, run it in workers, and report."""
