"""What every stage is given: the rules, the known facts and the log of steps."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from defint.algebra.derivative import differentiate
from defint.algebra.facts import Facts
from defint.algebra.nodes import Expr, Fn, Sym
from defint.rulebook.book import Rulebook
from defint.rulebook.formulas import wildcard
from defint.rulebook.rule import Rule


class Record(NamedTuple):
    stage: int
    rule_id: str
    source: str
    before: Expr
    after: Expr


@dataclass(frozen=True)
class Context:
    rules: Rulebook = field(default_factory=Rulebook)
    facts: Facts = field(default_factory=Facts)
    log: list[Record] = field(default_factory=list)

    def assuming(self, *conditions: Expr) -> Context:
        facts = self.facts.assuming(*conditions)
        return self if facts is self.facts else Context(self.rules, facts, self.log)

    def record(self, stage: int, rule: Rule | tuple[str, str], before: Expr, after: Expr) -> None:
        """Log a step. An algorithm gives (id, source) in place of a rule."""
        rule_id, source = (rule.id, rule.source) if isinstance(rule, Rule) else rule
        self.log.append(Record(stage, rule_id, source, before, after))

    def derivative(self, expr: Expr, x: Sym) -> Expr:
        """Raises UnknownDerivative where no rule applies."""
        return differentiate(expr, x, self.partial)

    def partial(self, function: Fn, index: int) -> Expr | None:
        """The derivative in one argument, by the rules."""
        for rule in self.rules.about("derivative", function.name):
            pattern = rule.pattern
            if (
                isinstance(pattern, Fn)
                and pattern.args[index : index + 1] == (wildcard(rule.fields["by"]),)
                and (result := rule.apply(function, self.facts)) is not None
            ):
                return result
        return None
