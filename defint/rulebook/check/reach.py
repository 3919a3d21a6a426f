"""Why a valid rule may never fire, and whether rules loop."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import takewhile

from defint.algebra.arithmetic import factors_of
from defint.algebra.calls import items_of
from defint.algebra.conditions import all_of
from defint.algebra.directions import ANYWHERE, POSITIVE
from defint.algebra.facts import Facts
from defint.algebra.nodes import TRUE, E, Expr, Fn, Singular, symbol
from defint.algebra.properties import as_int
from defint.algebra.traversal import functions_in, substitute
from defint.context import Context
from defint.integrate.mellin.kernels import read_entry
from defint.rewrite import to_series
from defint.rulebook.book import Rulebook
from defint.rulebook.check.claim import Claim
from defint.rulebook.formulas import is_wildcard
from defint.rulebook.matching import Bindings, match, match_integrand
from defint.rulebook.rule import Rule

# In these kinds the first rule that applies counts. In the others, several are tried.
_FIRST_COUNTS = ("rewrite", "derivative", "cuts", "integral")


def why_it_never_fires(rule: Rule, book: Rulebook) -> str | None:
    """Raises RuleError for a rule that the engine would refuse at work: a loop, or an unusable transform."""
    if rule.kind == "mellin":
        read_entry(rule)
    domain = all_of(rule.formula("when"), rule.formula("converges"))
    if next(Claim(rule, book).points([], domain, ("positive", "mixed", "special")), None) is None:
        return "no values were found at which its conditions hold"
    if cause := _wrong_shape(rule):
        return cause
    own = _Instance(rule)
    if next(own.bindings(rule), None) is None:
        return "its parameters can't be worked out from an expression; write the arguments more plainly"
    if rule.kind == "rewrite":
        to_series(own.subject, Context(book, own.facts))
    rivals = book.of_kind(rule.kind) if rule.kind in _FIRST_COUNTS else []
    for earlier in takewhile(lambda other: other is not rule, rivals):
        if "last_resort" in earlier.fields and "last_resort" not in rule.fields:
            continue
        if _purpose(earlier) == _purpose(rule) and own.is_taken_by(earlier):
            return f"the earlier rule {earlier.id} applies wherever it does"
    return None


def _purpose(rule: Rule) -> list[int]:
    """For a derivative, the places of the argument that varies."""
    args = rule.pattern.args if isinstance(rule.pattern, Fn) else ()
    return [i for i, arg in enumerate(args) if repr(arg) == rule.fields.get("by")]


def _wrong_shape(rule: Rule) -> str | None:
    """Rules are looked up by the name that their text starts with, and offered one function or two."""
    pattern, factors = rule.pattern, factors_of(rule.pattern)
    if rule.variable is not None:
        return None
    if isinstance(pattern, Fn):
        is_offered = rule.called[0] == pattern.name
    elif [base for base, _ in factors] == [E]:
        is_offered = rule.kind == "rewrite" or rule.fields.get("tried") == "in look-up"
    else:
        counts = [as_int(exponent) or 0 if isinstance(base, Fn) else 0 for base, exponent in factors]
        is_named = all(base.name in rule.called for base, _ in factors if isinstance(base, Fn))
        is_offered = rule.kind in ("rewrite", "identity") and counts in ([2], [1, 1]) and is_named
    if not is_offered:
        shapes = "a function or a product of two" if rule.kind in ("rewrite", "identity") else "one function"
        return f"the engine holds its pattern as {pattern!r}, and looks up {shapes} by name"
    if rule.kind == "derivative" and not _purpose(rule):
        return f"{rule.fields['by']} must be a whole argument of the pattern"
    return None


class _Instance:
    """The most general expression that a rule is about, and what its `when` says of the symbols."""

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        names = filter(is_wildcard, rule.pattern.free | rule.formula("over").free)
        when = Facts(rule.formula("when"))
        self.values: Bindings = {
            name: symbol(f"${name!r}", POSITIVE if when.is_positive(name) else ANYWHERE) for name in names
        }
        self.subject = substitute(rule.pattern, self.values)

    @cached_property
    def facts(self) -> Facts:
        return Facts(self.rule.instance("when", self.values))

    def is_taken_by(self, rule: Rule) -> bool:
        for bindings in self.bindings(rule):
            try:
                if rule.open_condition(bindings, self.facts) is TRUE:
                    rule.instance("result", bindings)
                    return True
            except Singular:
                continue
        return False

    def bindings(self, rule: Rule) -> Iterator[Bindings]:
        t = self.rule.variable
        if rule.variable != t or not _names(self.subject) <= _names(rule.pattern):
            return
        if t is not None:
            ends = zip(_limits(rule, {}), _limits(self.rule, self.values), strict=True)
            found = match_integrand(rule.pattern, self.subject, t, self.facts, list(ends))
            yield from (bindings for bindings, _ in found)
        else:
            wanted = rule.pattern.free
            yield from (b for b in match(_core(rule.pattern), _core(self.subject)) if wanted <= b.keys())


@lru_cache(maxsize=4096)
def _names(expr: Expr) -> set[str]:
    return {function.name for function in functions_in(expr)}


def _limits(rule: Rule, values: Bindings) -> tuple[Expr, ...]:
    return items_of(rule.instance("over", values)) if "over" in rule.fields else ()


def _core(expr: Expr) -> Expr:
    """A rule for exp(z) is matched on the exponent."""
    factors = factors_of(expr)
    return factors[0][1] if len(factors) == 1 and factors[0][0] is E else expr
