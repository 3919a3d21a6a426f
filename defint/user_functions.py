"""The functions of a user's rules, where they stand in a SymPy expression."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import sympy as sp

from defint.algebra.door import Door
from defint.algebra.nodes import Singular
from defint.context import Context
from defint.driver import stages
from defint.errors import InputError
from defint.rulebook.book import Rulebook
from defint.rulebook.definitions import written_out


def definitions(expr: Any, book: Rulebook) -> dict[Any, Any]:
    """Each call of a new function, in known functions. Raises RuleError where a user's rewrite rules loop."""
    rewritten = {name for rule in book.user_rules if rule.kind == "rewrite" for name in rule.called}
    door, found = Door(), {}
    for call in sorted((f for f in expr.atoms(sp.Function) if f.func.__name__ in rewritten), key=str):
        name = call.func.__name__
        if len(call.args) != (count := book.new_functions.get(name, len(call.args))):
            raise InputError(f"{call}: the rules define {name} with {count} argument{'s' * (count > 1)}")
        function = door.admit(call)
        with suppress(Singular):
            stages.to_series(function, Context(book))
            if name in book.new_functions:
                found[call] = door.leave(written_out(function, book))
    return found
