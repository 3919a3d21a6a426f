"""One rule. Its formulas are parsed when they are first needed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from defint.algebra.calls import items_of, listed
from defint.algebra.conditions import conjuncts, is_generic
from defint.algebra.directions import POSITIVE, REAL
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, TRUE, Expr, Singular, Sym, symbol
from defint.algebra.properties import is_nonnegative
from defint.algebra.traversal import substitute
from defint.errors import InputError, RuleError
from defint.rulebook.formulas import parse
from defint.rulebook.matching import Bindings, match

# The variable of integration, in the tables and all through stage 2.
T = symbol("t", POSITIVE)
T_REAL = symbol("t", REAL)
_CALLED = re.compile(r"([^\W\d]\w*)\s*\(")


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    kind: str
    source: str
    file: str
    fields: Mapping[str, Any]
    _parsed: dict[str, Expr] = field(default_factory=dict, repr=False)

    def formula(self, name: str) -> Expr:
        """A field as an expression; a list of formulas becomes a "list" node. An absent field is TRUE."""
        if name not in self._parsed:
            self._parsed[name] = self._parse(name, self.fields.get(name, "True"))
        return self._parsed[name]

    def _parse(self, name: str, text: Any) -> Expr:
        if isinstance(text, list):
            return listed(self._parse(name, item) for item in text)
        names = {} if name == "over" or self.variable is None else {self.variable_name: self.variable}
        try:
            return parse(str(text), names)
        except (InputError, Singular) as error:
            raise RuleError(f"{self.file}: rule {self.id}: in `{name}`: {error}") from None

    @property
    def variable_name(self) -> str:
        return "x" if self.kind == "mellin" else "t"

    @cached_property
    def variable(self) -> Sym | None:
        """The variable of integration, for the kinds that have one."""
        if self.kind == "mellin":
            return T
        if "over" not in self.fields:
            return None
        return T if is_nonnegative(items_of(self.formula("over"))[0]) else T_REAL

    @cached_property
    def called(self) -> tuple[str, ...]:
        """The function names in the text of the pattern, in order. A filter that needs no parsing."""
        return tuple(_CALLED.findall(self.fields["match"]))

    @property
    def is_about_polynomials(self) -> bool:
        return "nonnegative_integer" in self.fields.get("when", "")

    @property
    def pattern(self) -> Expr:
        return self.formula("match")

    def instance(self, name: str, bindings: Bindings) -> Expr:
        """The field with the matched values put in. Raises Singular at a pole."""
        return substitute(self.formula(name), bindings)

    def open_condition(self, bindings: Bindings, facts: Facts) -> Expr:
        """What the facts leave of `when` to be shown."""
        try:
            return facts.residue(self.instance("when", bindings))
        except Singular:
            return FALSE

    def matches(self, subject: Expr, facts: Facts, generic: bool = False) -> Iterator[Bindings]:
        """The matches for which the facts prove `when`; with `generic`, up to a thin set of values."""
        for bindings in match(self.pattern, subject):
            left = self.open_condition(bindings, facts)
            if left is TRUE or (generic and all(map(is_generic, conjuncts(left)))):
                yield bindings

    def apply(self, subject: Expr, facts: Facts, generic: bool = False) -> Expr | None:
        """`result` for the first match at which it is not singular."""
        for bindings in self.matches(subject, facts, generic):
            try:
                return self.instance("result", bindings)
            except Singular:
                continue
        return None
