"""The kinds of rule, and the fields that each takes beside id, match, when and source."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    meaning: str
    required: tuple[str, ...] = ("result",)
    optional: tuple[str, ...] = ()
    # Names that its formulas may use although the pattern doesn't bind them.
    free_names: tuple[str, ...] = ()
    # Fields that hold plain words or numbers, not formulas.
    plain: tuple[str, ...] = ()


KINDS = {
    "tidy": Kind(
        "a plainer form of a function in an answer",
        optional=("use", "numbers", "prefer", "pole"),
        plain=("use", "numbers"),
    ),
    "rewrite": Kind(
        "a function, or a product of two, in terms of more basic functions or pFq",
        optional=("limit_in", "elementary"),
        plain=("limit_in", "elementary"),
    ),
    "identity": Kind(
        "another form of a function or a product, which stage 2 may try",
        optional=("tried",),
        plain=("tried",),
    ),
    "derivative": Kind("the derivative of a function", required=("result", "by"), plain=("by",)),
    "behaviour": Kind(
        "a function's expansion as its last argument z tends to `at`; with no `at`, its definition by others",
        optional=("at",),
    ),
    "cuts": Kind("where a function is not analytic", required=(), optional=("cuts", "poles", "pole_rays")),
    "limit": Kind(
        "the form to expand a function in, as a parameter in `moving` tends to a value at which `when` holds",
        required=("result", "moving"),
        optional=("for",),
        plain=("for",),
    ),
    "integral": Kind(
        "a definite integral over t",
        required=("result", "over"),
        optional=("converges", "last_resort"),
        plain=("last_resort",),
    ),
    "mellin": Kind(
        "the Mellin transform, over x and at s, of a function, as a quotient of gammas",
        optional=("over", "converges"),
        free_names=("s",),
    ),
    "reduction": Kind(
        "a base identity that gives pFq or Meijer G in closed form, or a named function in plainer ones",
        optional=("converges", "role"),
        plain=("role",),
    ),
}

# The plain fields that hold one of a few words.
WORDS = {
    "tried": ("always", "in look-up"),
    "use": ("always", "shorter", "real", "pair", "regular"),
    "role": ("recurrence", "symmetry"),
    "for": ("derivatives",),
}
