"""Conditions as short as a person writes them."""

from __future__ import annotations

from itertools import combinations

from defint.algebra import complex_parts
from defint.algebra import directions as d
from defint.algebra.arithmetic import factors_of, mul, power, split_coefficient, terms_of
from defint.algebra.conditions import RELATIONS, all_of, any_of, conjuncts, is_call, negation, relation
from defint.algebra.expansion import as_linear
from defint.algebra.facts import Facts
from defint.algebra.nodes import FALSE, ONE, TRUE, ZERO, Add, Expr, Fn, I, Num, Singular, Sym, symbol
from defint.algebra.properties import as_int, is_real
from defint.algebra.rational import factor
from defint.algebra.size import size
from defint.algebra.traversal import children, substitute
from defint.deadline import checkpoint

# The relation of x that allows just these regions, and the sign to give x.
_BY_REGIONS = {
    d.POSITIVE: ("gt", 1),
    d.NONNEGATIVE: ("ge", 1),
    d.NEGATIVE: ("gt", -1),
    d.NONPOSITIVE: ("ge", -1),
    d.ZERO_VALUE: ("eq", 1),
}
_MAX_MEMBERS = 24


def simplify_condition(condition: Expr, facts: Facts) -> Expr:
    """A condition that is equivalent to the given one wherever the facts hold."""
    condition = facts.residue(condition)
    if not isinstance(condition, Fn):
        return condition
    checkpoint()
    if condition.name in ("and", "or") and len(condition.args) > _MAX_MEMBERS:
        return condition
    if condition.name == "and":
        return _conjunction(condition, facts)
    if condition.name == "or":
        return _disjunction(condition, facts)
    if condition.name == "not":
        return negation(simplify_condition(condition.args[0], facts))
    return _relation(condition, facts) if condition.name in RELATIONS else condition


def _relation(condition: Fn, facts: Facts) -> Expr:
    """Without the factors whose sign is known: a**2/p**2 < 1 is a < p."""
    name, x = condition.name, condition.args[0]
    if "Abs(" in str(x) or "^" in str(x):
        x = facts.refine(x)
        x = min(x, _without_signed_factors(factor(_squared_out(x, facts)), name, facts), key=size)
    if name == "ne" and (side := _BY_REGIONS.get(facts.where(x) & d.NONZERO)) and is_real(x):
        name, x = side[0], x * side[1]
    return relation(name, x)


def _squared_out(x: Expr, facts: Facts) -> Expr:
    """u**2 - v**2 in place of u - v, if that removes a root and both are known not to be negative."""
    terms = terms_of(x)
    has_root = any(isinstance(e, Num) and e.q == 2 and b.free for term in terms for b, e in factors_of(term))
    if len(terms) == 2 and has_root:
        u, v = sorted(terms, key=lambda term: split_coefficient(term)[0].p < 0)
        if not (facts.where(u) | facts.where(-v)) & ~d.NONNEGATIVE:
            return u * u - v * v
    return x


def _without_signed_factors(x: Expr, name: str, facts: Facts) -> Expr:
    kept = []
    for base, exponent in factors_of(x):
        whole = power(base, exponent)
        if facts.is_negative(whole):
            kept.append(-ONE)
        elif not facts.is_positive(whole) and not (name in ("eq", "ne") and facts.is_nonzero(whole)):
            is_odd = (as_int(exponent) or 0) > 0 and (as_int(exponent) or 0) % 2 and facts.is_real(base)
            kept.append(base if is_odd else whole)
    return mul(*kept)


def _longest_first(conditions: tuple[Expr, ...]) -> list[Expr]:
    return sorted(conditions, key=lambda c: (not is_call(c, "or"), -size(c), c))


def _each_given_the_others(members: list[Expr], facts: Facts, negated: bool) -> list[Expr]:
    for i, member in enumerate(members):
        others = [negation(c) if negated else c for j, c in enumerate(members) if j != i]
        related = _linked(member, others, facts)
        members[i] = simplify_condition(member, facts.assuming(*related))
    return members


def _linked(member: Expr, others: list[Expr], facts: Facts) -> list[Expr]:
    """The others, unless none has a symbol in common with `member`, even through the facts."""
    reach = member.free | facts.condition.free if member.free & facts.condition.free else member.free
    return others if any(c.free & reach for c in others) else []


def _conjunction(condition: Fn, facts: Facts) -> Expr:
    whole = _one_relation_each(condition.args, facts, conjoin=True)
    if not isinstance(whole, Fn) or whole.name != "and":
        return simplify_condition(whole, facts)
    members = _each_given_the_others(_longest_first(whole.args), facts, negated=False)
    members = _with_moduli(list(conjuncts(all_of(*members))))
    for member in list(members):
        if is_call(member, "ne") and _fails_at_its_zero(member, [c for c in members if c != member], facts):
            members.remove(member)
    return all_of(*members)


def _fails_at_its_zero(gap: Expr, others: list[Expr], facts: Facts) -> bool:
    """Abs(a) > Abs(b) says already that a != b, and re(a**2) > 0 that re(a) != 0."""
    (x,) = children(gap)
    rest = all_of(*(c for c in others if c.free & x.free and not is_call(c, "ne")))
    if rest is TRUE or not x.free:
        return False
    if is_call(x, "re") and isinstance(z := children(x)[0], Sym):
        point = {z: I * symbol("height", d.REAL)}
    elif (line := as_linear(x, z := max(x.free))) and isinstance(line[0], Num) and line[0] is not ZERO:
        point = {z: -line[1] / line[0]}
    else:
        return False
    try:
        return facts.refutes(substitute(rest, point))
    except Singular:
        return False


def _disjunction(condition: Fn, facts: Facts) -> Expr:
    parts = [conjuncts(member) for member in condition.args]
    shared = [c for c in parts[0] if all(c in part for part in parts)]
    if shared:
        rest = any_of(*(all_of(*(c for c in part if c not in shared)) for part in parts))
        return simplify_condition(all_of(*shared, simplify_condition(rest, facts.assuming(*shared))), facts)
    whole = _one_relation_each(condition.args, facts, conjoin=False)
    if not isinstance(whole, Fn) or whole.name != "or":
        return simplify_condition(whole, facts)
    members = _each_given_the_others(_longest_first(_real_where_integer(whole.args)), facts, negated=True)
    whole = any_of(*members)
    return (
        _one_relation_each(whole.args, facts, conjoin=False)
        if isinstance(whole, Fn) and is_call(whole, "or")
        else whole
    )


def _real_where_integer(members: tuple[Expr, ...]) -> tuple[Expr, ...]:
    """Beside "x is not an integer", "not x <= 0" matters for real x only, and reads re(x) > 0."""
    denied = [c.args[0] for c in members if isinstance(c, Fn) and c.name == "not"]
    wholes = [c.args[0] for c in denied if isinstance(c, Fn) and c.name == "integer"]

    def rewritten(member: Expr) -> Expr:
        inner = negation(member)
        if is_call(member, "not") and isinstance(inner, Fn) and inner.name in ("gt", "ge"):
            x = inner.args[0]
            if any(_is_real_multiple(x, whole) for whole in wholes):
                return negation(relation(inner.name, complex_parts.re(x)))
        return member

    return tuple(map(rewritten, members))


def _is_real_multiple(x: Expr, y: Expr) -> bool:
    """True if x is real whenever y is."""
    imaginary = complex_parts.im(y)
    return imaginary is not ZERO and isinstance(complex_parts.im(x) / imaginary, Num)


def _one_relation_each(members: tuple[Expr, ...], facts: Facts, conjoin: bool) -> Expr:
    """x >= 0 and x != 0 become x > 0; x > 0 or x == 0 becomes x >= 0."""
    groups: dict[Expr, list[tuple[Expr, int]]] = {}
    result = []
    for member in members:
        if isinstance(member, Fn) and member.name in RELATIONS:
            x, regions = member.args[0], RELATIONS[member.name]
            x, regions = (-x, d.of_product(regions, d.NEGATIVE)) if -x in groups else (x, regions)
            groups.setdefault(x, []).append((member, regions))
        else:
            result.append(member)
    for x, group in groups.items():
        regions = group[0][1]
        for _, more in group[1:]:
            regions = regions & more if conjoin else regions | more
        single = _allowing(x, regions, facts.where(x)) if len(group) > 1 else None
        result += [member for member, _ in group] if single is None else [single]
    return (all_of if conjoin else any_of)(*result)


def _allowing(x: Expr, regions: int, possible: int) -> Expr | None:
    regions &= possible
    if regions in (0, possible):
        return TRUE if regions else FALSE
    if regions in _BY_REGIONS:
        return relation(_BY_REGIONS[regions][0], x * _BY_REGIONS[regions][1])
    return relation("ne", x) if regions == possible & d.NONZERO else None


def _with_moduli(members: list[Expr]) -> list[Expr]:
    """u > v and u > -v become u > Abs(v)."""
    for first, second in combinations(members, 2):
        if not isinstance(first, Fn) or not isinstance(second, Fn) or first.name != second.name:
            continue
        if first.name in ("gt", "ge") and is_real(x := first.args[0]) and is_real(y := second.args[0]):
            y = _scaled_like(y, x)
            u, v = (x + y) / 2, (x - y) / 2
            if v.free and not _terms(u) & _terms(v) and ONE not in _terms(v):
                merged = relation(first.name, u - complex_parts.modulus(v))
                return _with_moduli([merged, *(c for c in members if c not in (first, second))])
    return members


def _terms(x: Expr) -> set[Expr]:
    return {split_coefficient(term)[1] for term in terms_of(x)}


def _scaled_like(y: Expr, x: Expr) -> Expr:
    """A positive multiple of y whose first varying term is as large as that of x."""
    if not isinstance(x, Add) or not isinstance(y, Add):
        return y
    weights = dict(y.terms)
    ratio = next((weight / weights[term] for term, weight in x.terms if term in weights and term.free), ONE)
    return y * complex_parts.modulus(ratio)
