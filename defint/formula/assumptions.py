"""Read assumptions such as "a>0", "n integer" and "re(nu)>-1"."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

import sympy as sp

from defint.errors import InputError
from defint.formula.syntax import read_formula
from defint.formula.to_sympy import Builder, symbol_names
from defint.formula.tokens import nearest

_SIGNS = ("positive", "negative", "nonnegative", "nonpositive", "nonzero")
_PROPERTIES = (*_SIGNS, "real", "imaginary", "complex", "integer", "even", "odd")
_FILLERS = ("is", "are", "a", "an", "number", "numbers")
_NAME = r"[^\W\d_]\w*"
_IN_WORDS = re.compile(rf"({_NAME})(?:\s*:\s*|\s+)([A-Za-z][A-Za-z\s]*)")
_AS_CALL = re.compile(rf"({'|'.join(_PROPERTIES)})\(\s*({_NAME})\s*\)")
_MARKS = re.compile(r"[()\[\],;\n]|\b(?:and|or)\b")


class Assumptions(NamedTuple):
    symbols: dict[str, Any]  # by name, with what a SymPy symbol can carry
    condition: Any  # the rest, as a SymPy Boolean


def read_assumptions(texts: Iterable[str], functions: Collection[str] = ()) -> Assumptions:
    """Each text holds one or more assumptions, separated by commas, semicolons or `and`."""
    properties: dict[str, set[str]] = {}
    formulas = []
    for clause in (clause for text in texts for clause in _clauses(text)):
        if stated := _stated_properties(clause):
            properties.setdefault(stated[0], set()).update(stated[1])
            if "nonzero" in stated[1]:
                formulas.append(f"{stated[0]} != 0")
        else:
            formulas.append(clause)
    trees = [(text, read_formula(text)) for text in formulas]
    for name in (name for _, tree in trees for name in symbol_names(tree)):
        properties.setdefault(name, set())
    # One sign can give another, as in a > b, b > 0, so go round until nothing is new.
    while True:
        symbols = {name: _symbol(name, properties[name]) for name in sorted(properties)}
        condition = sp.And(*(Builder(text, symbols, functions).condition(tree) for text, tree in trees))
        if condition is sp.false:
            raise InputError(f"the assumptions cannot all hold: {', '.join(formulas)}")
        news = [(name, word) for name, word in _implied(condition) if word not in properties[name]]
        if not news:
            return Assumptions(symbols, condition)
        for name, word in news:
            properties[name].add(word)


def _clauses(text: str) -> list[str]:
    """Split outside brackets. In "a, b > 0" a bare name shares what is said of the next."""
    cuts, depth, has_or = [], 0, False
    for mark in _MARKS.finditer(text):
        depth += (mark[0] in "([") - (mark[0] in ")]")
        has_or |= depth == 0 and mark[0] == "or"
        if depth == 0 and mark[0] in (",", ";", "\n", "and"):
            cuts.append(mark)
    cuts = [cut for cut in cuts if not (has_or and cut[0] == "and")]
    spans = zip([0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)], strict=True)
    clauses = [clause for start, stop in spans if (clause := text[start:stop].strip())]
    for i in reversed(range(len(clauses) - 1)):
        following = re.fullmatch(rf"{_NAME}((?:\s*[<>=!≠≤≥:]|\s+[A-Za-z]).*)", clauses[i + 1])
        if following and re.fullmatch(_NAME, clauses[i]):
            clauses[i] += following[1]
    return clauses


def _stated_properties(clause: str) -> tuple[str, list[str]] | None:
    if found := _AS_CALL.fullmatch(clause):
        name, words = found[2], [found[1]]
    elif found := _IN_WORDS.fullmatch(re.sub(r"(?i)\bnon-", "non", clause)):
        name = found[1]
        words = [word.removesuffix("s") for word in found[2].lower().split() if word not in _FILLERS]
    else:
        return None
    if not symbol_names(read_formula(name)):
        raise InputError(f"`{name}` is a constant, so nothing can be assumed of it")
    for word in words:
        if word not in _PROPERTIES:
            near = nearest(word, _PROPERTIES)
            advice = f"did you mean `{near}`?" if near else f"the choices are {', '.join(_PROPERTIES)}"
            raise InputError(f"unknown property `{word}` in `{clause}`; {advice}")
    return (name, words) if words else None


def _symbol(name: str, properties: set[str]) -> Any:
    # SymPy's "nonzero" would also mean real, and every symbol is complex.
    stated = sorted(properties - {"nonzero", "complex"})
    try:
        return sp.Symbol(name, **dict.fromkeys(stated, True))
    except ValueError:
        raise InputError(f"the assumptions cannot all hold: {name} would be {' and '.join(stated)}") from None


def _implied(condition: Any) -> Iterator[tuple[str, str]]:
    """What the inequalities say of the symbols that stand alone on one of their sides."""
    for relation in sp.And.make_args(condition):
        if not isinstance(relation, (sp.Gt, sp.Ge, sp.Lt, sp.Le)):
            continue
        strict = isinstance(relation, (sp.Gt, sp.Lt))
        sides = ((relation.gts, relation.lts, "positive"), (relation.lts, -relation.gts, "negative"))
        for side, bound, sign in sides:
            if side.is_Symbol:
                yield side.name, "real"
                if bound.is_positive or (strict and bound.is_nonnegative):
                    yield side.name, sign
                elif bound.is_nonnegative:
                    yield side.name, "nonnegative" if sign == "positive" else "nonpositive"
