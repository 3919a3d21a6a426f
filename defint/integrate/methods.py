"""The methods of stage 2, in the order of trial: direct ones first, then those that recurse."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from defint.integrate import (
    elementary,
    intervals,
    lookup,
    neighbours,
    other_forms,
    radicals,
    rewriting,
    substitutions,
    sums,
    trigonometric,
)
from defint.integrate.mellin.method import by_mellin_transform
from defint.integrate.problem import Answer, Problem

if TYPE_CHECKING:
    from defint.integrate.solver import Solver

METHODS: tuple[Callable[[Problem, Solver], Answer | None], ...] = (
    elementary.directly,
    lookup.from_table,
    rewriting.by_parity,
    rewriting.by_common_zero,
    elementary.by_hyperbolic_angle,
    other_forms.as_other_polynomials,
    by_mellin_transform,
    lookup.from_table_with_conditions,
    lookup.from_table_in_a_power,
    other_forms.as_other_functions,
    substitutions.by_circular_argument,
    radicals.by_vanishing_radical,
    *elementary.DIRECT,
    elementary.by_inner_parameter,
    intervals.at_singular_points,
    *elementary.REDUCING,
    intervals.by_reflection,
    intervals.by_scaling,
    sums.term_by_term,
    trigonometric.by_single_waves,
    trigonometric.by_exponentials,
    sums.by_parameter_derivative,
    lookup.by_derivative_of_entry,
    neighbours.by_neighbouring_order,
    intervals.by_shifting_a_weight,
    intervals.by_folding,
    *elementary.GENERAL,
    lookup.from_table_at_last,
    intervals.by_shifting,
    rewriting.by_regrouping,
    substitutions.by_sine_or_cosine,
    substitutions.by_exponential,
    substitutions.by_logarithm,
    radicals.by_radical,
    intervals.by_centring,
    intervals.by_reversal,
    rewriting.by_even_and_odd_degree,
    rewriting.by_special_values,
    rewriting.by_identity,
    rewriting.by_stage_one,
    substitutions.by_common_power,
    intervals.by_difference,
)

_ANTIDERIVATIVES = (
    elementary.directly,
    intervals.at_singular_points,
    *elementary.ANTIDERIVATIVES,
    substitutions.by_common_power,
    substitutions.by_exponential,
)


def by_antiderivative(problem: Problem, solver: Solver) -> Answer | None:
    """A second opinion, for an integral that the usual order leaves as a series."""
    log, start = problem.context.log, len(problem.context.log)
    for method in _ANTIDERIVATIVES if elementary.suits_antiderivatives(problem) else ():
        with solver.allowance(6):
            if answer := method(problem, solver):
                return answer
        del log[start:]
    return None
