"""A seeded hunt for wrong answers: `python -m benchmarks.hunt --help`."""
