"""What `defint contfrac` computes from its arguments, and how it prints that."""

from __future__ import annotations

import ast
import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sympy as sp

from defint import contfrac
from defint.contfrac.inputs import checked_count
from defint.contfrac.steps import steps
from defint.errors import InputError, TooLargeError
from defint.formula.syntax import read_formula
from defint.formula.to_sympy import Builder, to_sympy
from defint.relations import contiguous_relation
from defint.textfile import read_lines

Results = dict[str, Any]
_SPARE = 8  # coefficients beyond those needed, to tell a gap from the end of the fraction
_ATTRIBUTES = ("alphas", "powers", "scale", "gammas", "betas", "b0", "ds", "deltas", "general_term")


def report(arguments: Namespace) -> str:
    results = _COMMANDS.get(arguments.kind, _of_series)(arguments)
    with _long_integers():
        if arguments.format == "json":
            return json.dumps({name: _plain(value) for name, value in results.items()})
        results.pop("terms", None)
        return "\n".join(_line(name, value, arguments.format) for name, value in results.items())


def _of_series(arguments: Namespace) -> Results:
    n = checked_count(arguments.n)
    needed = {"j": 2 * n + 2, "delta": n + 2}.get(arguments.kind, n + 1)
    f = _series(arguments, needed, _SPARE + 3 * n * (arguments.kind == "c"))
    over = None if arguments.over is None else _formula_or_list(arguments.over)
    t = _variable(arguments.var, [f, over], "tzx" if arguments.kind != "delta" else "ztx")
    expand = getattr(contfrac, f"{arguments.kind}_fraction")
    if over is not None and not isinstance(over, list) and not isinstance(f, list):
        f, over = f / over, None
    return _described(expand(f if over is None else (f, over), t, n), arguments)


def _ratio(arguments: Namespace) -> Results:
    shifts = [_list(shift) for shift in arguments.shift]
    fraction = contfrac.ratio_fraction(_function(arguments), shifts if shifts[1:] else shifts[0], arguments.n)
    return _described(fraction, arguments) | {"convergence": fraction.convergence}


def _relation(arguments: Namespace) -> Results:
    relation = contiguous_relation(_function(arguments), *map(_list, arguments.shifts))
    return dict(zip(("G0", "G1", "G2"), relation, strict=True))


def _riccati(arguments: Namespace) -> Results:
    a, b, c = map(_formula_or_list, (arguments.A, arguments.B, arguments.C))
    z = _variable(arguments.var, [a, b, c], "ztx", guess=False)
    return _described(contfrac.riccati_fraction(a, b, c, z, arguments.n, arguments.k), arguments)


def _negative(arguments: Namespace) -> Results:
    if arguments.n is None and arguments.term is not None:
        raise InputError("with --term, give the last index to test with -n")
    count = None if arguments.n is None else checked_count(arguments.n) + 1
    moments = _series(arguments, count or 0, 0)
    moments = (moments if isinstance(moments, list) else [moments])[:count]
    return {"first_negative": contfrac.first_negative(moments), "moments_tested": len(moments)}


def _back(arguments: Namespace) -> Results:
    t = sp.Dummy("t")
    fraction: contfrac.ContinuedFraction
    if arguments.alphas is not None and arguments.gammas is None and arguments.betas is None:
        fraction = contfrac.SFraction(_list(arguments.alphas), t)
    elif arguments.alphas is None and arguments.gammas is not None and arguments.betas is not None:
        fraction = contfrac.JFraction(_list(arguments.gammas), _list(arguments.betas), t)
    else:
        raise InputError("give either --alphas, or --gammas and --betas")
    last = fraction.series_length() // 2 if arguments.table else fraction.series_length() - 1
    result = contfrac.to_series(fraction, last if arguments.n is None else arguments.n, table=arguments.table)
    return {f"row_{i}": row for i, row in enumerate(result)} if arguments.table else {"coefficients": result}


_COMMANDS = {
    "ratio": _ratio,
    "relation": _relation,
    "riccati": _riccati,
    "negative": _negative,
    "series": _back,
}


def _described(fraction: contfrac.ContinuedFraction, arguments: Namespace) -> Results:
    results = {"fraction": fraction, "head": fraction.head, "terms": fraction.terms}
    if arguments.format != "json":
        del results["head"]
    results |= {name: getattr(fraction, name) for name in _ATTRIBUTES if hasattr(fraction, name)}
    if arguments.kind == "s":
        del results["powers"]
    results["terminates"] = fraction.terminates
    if arguments.at:
        results["value"] = fraction.evalf(arguments.digits, dict(map(_assignment, arguments.at)))
    return results


def _assignment(text: str) -> tuple[Any, Any]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--at takes NAME=VALUE, such as t=1/2, not {text!r}")
    return _symbol(name), to_sympy(value)


def _symbol(name: str) -> Any:
    symbol = to_sympy(name)
    if not symbol.is_Symbol:
        raise InputError(f"{name!r} is not the name of a symbol")
    return symbol


def _function(arguments: Namespace) -> tuple[list[Any], list[Any], Any]:
    return _list(arguments.upper), _list(arguments.lower), to_sympy(arguments.argument)


def _formula_or_list(text: str) -> Any:
    bracketed = text.lstrip().startswith("[")
    source = text if bracketed else f"[{text}]"
    tree, builder = read_formula(source), Builder(source, {})
    if not isinstance(tree, ast.List):
        return builder.value(tree)
    if not bracketed and len(tree.elts) == 1 and isinstance(tree.elts[0], ast.Tuple):
        tree = ast.List(tree.elts[0].elts)
    values = [builder.value(item) for item in tree.elts]
    return values[0] if len(values) == 1 and not bracketed else values


def _list(text: str) -> list[Any]:
    values = _formula_or_list(text)
    return values if isinstance(values, list) else [values]


def _series(arguments: Namespace, needed: int, spare: int) -> Any:
    if [arguments.series, arguments.term, arguments.file].count(None) != 2:
        raise InputError("give the series in one way: as a formula or a list, with --term, or with --file")
    if arguments.series is not None:
        return _formula_or_list(arguments.series)
    values = []
    if arguments.file is not None:
        for number, line in enumerate(read_lines(arguments.file), 1):
            try:
                values += _list(line.partition("#")[0].strip().rstrip(","))
            except InputError as error:
                raise type(error)(f"{arguments.file}, line {number}: {error}") from None
        return values
    tree = read_formula(arguments.term)
    for n in steps(needed + spare, "coefficients"):
        try:
            values.append(Builder(arguments.term, {"n": sp.Integer(n)}).value(tree))
        except InputError as error:
            if n >= needed and isinstance(error, TooLargeError):
                break
            raise type(error)(f"at n = {n}: {error}") from None
    return values


def _variable(name: str | None, series: list[Any], usual: str, guess: bool = True) -> Any:
    if name is not None:
        return _symbol(name)
    formulas = sp.Tuple(*(f for f in series if isinstance(f, sp.Expr))).free_symbols
    taken = sp.Tuple(*(item for f in series if isinstance(f, list) for item in f)).free_symbols
    candidates = [symbol for symbol in map(sp.Symbol, usual) if symbol not in taken]
    found = [symbol for symbol in candidates if symbol in formulas]
    if not found and guess and formulas:
        found = list(formulas) if len(formulas) == 1 else []
        candidates = []
    if not found and not candidates:
        raise InputError("the variable is not clear: name it with --var")
    return (found or candidates)[0]


@contextmanager
def _long_integers() -> Iterator[None]:
    """Coefficients may well outgrow the 4,300 digits that Python prints by default."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)


def _plain(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    if isinstance(value, contfrac.ContinuedFraction):
        return value.text()
    return str(value) if isinstance(value, sp.Basic) else value


def _line(name: str, value: Any, style: str) -> str:
    if isinstance(value, contfrac.ContinuedFraction):
        return {"text": value.text, "pretty": value.pretty, "latex": value.latex}[style]()
    if isinstance(value, bool) or value is None:
        value = {True: "yes", False: "no", None: "none"}[value]
    items = value if isinstance(value, (list, tuple)) else [value]
    shown = (
        sp.latex(item) if style == "latex" and isinstance(item, sp.Basic) else str(item) for item in items
    )
    return f"{name.replace('_', ' ')}: {', '.join(shown)}".rstrip()
