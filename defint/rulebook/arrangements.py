"""The ways to pair the items of a commutative pattern with those of a subject, found by matchpy."""

from __future__ import annotations

from collections import Counter
from functools import cache, lru_cache
from itertools import combinations
from typing import Any

# For each pattern item, the index of its subject item, or None if it is left out.
Arrangement = tuple[int | None, ...]


@lru_cache(maxsize=4096)
def arrangements(wanted: tuple[tuple[str, bool], ...], given: tuple[str, ...]) -> tuple[Arrangement, ...]:
    """`wanted` holds (head, may be left out) and `given` holds heads. Every given item must be used.

    Only the heads take part, so that the result serves all subjects of one shape.
    """
    optional = [i for i, (_, may_lack) in enumerate(wanted) if may_lack]
    spare = len(wanted) - len(given)
    found: list[Arrangement] = []
    for absent in combinations(optional, spare) if spare >= 0 else ():
        present = {i: head for i, (head, _) in enumerate(wanted) if i not in absent}
        if Counter(present.values()) == Counter(given):
            found += sorted(
                (tuple(pairing.get(i) for i in range(len(wanted))) for pairing in _pairings(present, given)),
                key=str,
            )
    return tuple(found)


def _pairings(present: dict[int, str], given: tuple[str, ...]) -> list[dict[int, int]]:
    if len(set(given)) == len(given):  # no choice to make, and matchpy is slow to import
        return [{i: given.index(head) for i, head in present.items()}]
    from matchpy import Pattern, Symbol, Wildcard, match

    group, item = _operations()
    pattern = group(*(item(Symbol(head), Wildcard.dot(f"x{i}")) for i, head in present.items()))
    subject = group(*(item(Symbol(head), Symbol(str(j))) for j, head in enumerate(given)))
    return [{i: int(found[f"x{i}"].name) for i in present} for found in match(subject, Pattern(pattern))]


@cache
def _operations() -> tuple[Any, Any]:
    from matchpy import Arity, Operation

    return Operation.new("Group", Arity.variadic, commutative=True), Operation.new("Item", Arity.binary)
