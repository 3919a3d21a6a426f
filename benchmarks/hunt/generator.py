"""Random integrals over the families, products, arguments and intervals that the engine claims."""

from __future__ import annotations

import random
import re
from dataclasses import dataclass
from typing import Any

import sympy as sp

from defint.formula.to_sympy import to_sympy
from defint.rulebook.book import shipped_rules

# In a template, X is an argument. Each N is an order, S an exponent, A a scale and K a degree.
FUNCTIONS = """
exp(-X); exp(-X); sin(X); cos(X); sinh(X); cosh(X); sin(X)**2; (1 - cos(X)); (1 - exp(-X)); exp(I*X)
log(1 + X); atan(X); asinh(X); (1 + X)**(-S); 1/(1 + X); 1/sqrt(1 + X); 1/(1 + X)**2; log(X); log(X)**2
1/(exp(X) - 1); 1/(exp(X) + 1); 1/cosh(X); 1/sinh(X); sinc(X); besselj(N, X); besselj(N, X); bessely(N, X)
besseli(N, X); besselk(N, X); besselk(N, X); besselj(N, X)**2; besselk(N, X)**2; besselj(N, X)*besselj(N, X)
hankel1(N, X); besseli(N, X)*besselk(N, X); besselj(N, X)*bessely(N, X); exp(-X)*besseli(N, X)
exp(X)*besselk(N, X); (1 - besselj(0, X)); struveh(N, X); struvel(N, X); lommels1(N, N, X); ber(N, X)
kei(N, X); airyai(X); airyai(-X); erf(X); erfc(X); erfi(X); exp(X**2)*erfc(X); Ei(-X); expint(N, X); Si(X)
Ci(X); Shi(X); fresnels(X); fresnelc(X); uppergamma(N, X); lowergamma(S, X); hyperu(N, N, X); whitw(N, N, X)
whitm(N, S, X); pcfd(N, X); angerj(N, X); hyper([N], [S], -X); hyper([N], [S], X); hyper([N, N], [S], -X)
hyper([], [S], -X); hyper([N], [S, S], -X); laguerre(K, X); hermite(K, X); legendre(K, X)
assoc_laguerre(K, S, X); chebyshevt(K, X); polylog(2, -X)
"""
KERNELS = """
exp(-A*t); exp(-A*t); exp(-A*t); exp(-A*t**2); sin(A*t); cos(A*t); besselj(N, A*t); besselk(N, A*t)
1/(t + A); 1/(t**2 + A**2); bessely(N, A*t); 1; exp(-A*t)*sin(A*t)
"""
ARGUMENTS = "A*t; A*t; A*t; A*t; t; A*t**2; A*sqrt(t); A/t; A*t**3"
POWERS = "1; 1; t; t**2; 1/t; sqrt(t); 1/sqrt(t); t**(S - 1); t**(S - 1); 1/t**2; t**K"
# Integrand | lower limit | upper limit. F is a function of an argument, G of the text in braces, P
# a power, W a kernel.
SHAPES = """
P*F*W | 0 | oo; P*F*W | 0 | oo; P*F*W | 0 | oo; P*F*W | 0 | oo; P*F*W | 0 | oo; P*F | 0 | oo; P*F*F | 0 | oo
P*(F - F) | 0 | oo; (F + F)*W | 0 | oo; P*F | 0 | 1; P*F | 0 | A; P*F | A | oo; P*F | A | A; P*F*W | 0 | A
P*(1 - t)**(S - 1)*F | 0 | 1; P*(1 - t**2)**(S - 1)*G{A*t} | 0 | 1; P*(t - 1)**(S - 1)*F | 1 | oo
(t**2 - A**2)**(S - 1)*W | A | oo; (1 - t**2)**(S - 1)*G{A*t} | -1 | 1; G{A*t}*exp(-A*t**2) | -oo | oo
t**K*exp(-A*t**2 + A*t) | -oo | oo; t**K*exp(-A*t**2 + A*t) | A | oo; exp(I*A*t)/(t**2 + A**2)**S | -oo | oo
t**K*cos(A*t)/(t**2 + A*t + A) | -oo | oo; G{A*Abs(t)}*exp(I*A*t) | -oo | oo
G{t - A}*Heaviside(t - A)*W | 0 | oo; Abs(t - A)**(S - 1)*t**K | 0 | 2; sign(t - A)*F | 0 | 3
G{A*sin(t)}*sin(t)**K*cos(t)**K | 0 | pi/2; G{A*cos(t)}*cos(K*t) | 0 | pi; sin(t)**K*cos(K*t)**K | 0 | pi
sin(K*t)*sin(K*t) | -pi | pi; t**K*sin(A*t)**K | A | A; cos(K*t)/(A + A*cos(t))**K | 0 | 2*pi
sin(t)**(S - 1)*cos(t)**(S - 1) | 0 | pi/2; G{A*sinh(t)}*exp(-A*t) | 0 | oo; G{A*cosh(t)}*cosh(A*t) | 0 | oo
G{A*exp(-t)}*exp(-A*t) | 0 | oo; t*G{A*sqrt(t**2 + 1)}*W | 0 | oo; P/((t + A)*(t**2 + A)) | 0 | oo
t**K/((t + A)**K*(t**2 + A*t + A)) | A | A; P*log(t)**K/(t + A)**K | 0 | 1; t**K/(t**3 + A) | 0 | A
t**K*sqrt(A + A*t**2) | 0 | A; t**K/sqrt(t**2 + A*t + A) | A | A; 1/(t - A)**K | -1 | 2
sin(A*t)*sin(A*t)*cos(A*t)/t**K | 0 | oo; P*(A**t)*exp(-A*t) | 0 | oo; G{A*t}*G{A*(1 - t)} | 0 | 1
erf(A*t + A)*exp(-A*t**2) | -oo | oo; P*F | A | 0; P*F | -1 | 1; P*F | -oo | -A
"""
# H is an elementary function, R a rational one, Q a polynomial, B a coefficient of either sign, L a limit.
ELEMENTARY_SHAPES = """
R | L | L; R | 0 | oo; R | -oo | oo; R*H | L | L; R*H | 0 | oo; R*H | 0 | 1; t**K*H | L | L; H*H | L | L
H/H | L | L; P*H*H | 0 | oo; R*cos(A*t + B) | -oo | oo; R*exp(I*B*t) | -oo | oo; t**(S - 1)*R | 0 | oo
R*log(t)**K | 0 | oo; R*sqrt(Q) | L | L; t**K/sqrt(Q*Q) | L | L; sqrt(Q/Q) | L | L; Abs(Q)*H | L | L
H*Abs(H) | L | L; 1/(B + B*cos(t) + B*sin(t))**K | L | L; sin(t)**K*cos(t)**K/(B + B*sin(t)**2) | L | L
(B + B*cos(t))**S | L | L; log(B + B*cos(t))*cos(K*t) | 0 | pi; t*sin(t)/(B + B*cos(t)**2) | 0 | pi
P*exp(B*t)/(exp(A*t) + B)**K | 0 | oo; t**K*cos(A*t)/cosh(A*t)**K | -oo | oo; P*sinh(B*t)/sinh(A*t) | 0 | oo
sin(A*t)/(exp(A*t) + B) | 0 | oo; t**K*exp(B*t**2 + B*t)*cos(B*t) | L | L; exp(B*t)/(B + exp(t))**K | L | L
t**K*erfc(B*t + B)*exp(-A*t**2 + B*t) | -oo | oo; erf(B*t)*erf(B*t)*exp(-A*t**2) | 0 | oo
log(Q)*R | L | L; log(Q)*log(Q)/t | 0 | 1; atan(B*t)*R | 0 | oo; (t**B - t**B)/log(t) | 0 | 1
floor(A*t)*H | L | L; Abs(sin(A*t))*exp(-A*t) | 0 | oo; Max(Q, Q)*H | L | L; (H - H)/t | 0 | oo
t**K*besselj(K, B*t) | L | L; t**K*G{B*t} | L | L
"""
ELEMENTARY = """
exp(B*t); exp(-A*t); sin(B*t); cos(B*t + B); tan(B*t); sinh(B*t); cosh(B*t); tanh(B*t); log(Q); log(t)
atan(B*t); atan(B/t); asin(t/A); acos(t/A); asinh(B*t); acosh(Q); atanh(B*t); sqrt(Q); 1/sqrt(Q); Q**S
erf(B*t); exp(B*t**2); sin(B*t**2); exp(B*sqrt(t)); cos(B*log(t)); log(sin(t)); sqrt(tan(t)); exp(I*B*t)
"""
RATIONAL = "1/Q; t/Q; Q/Q; 1/Q**2; 1/(Q*Q); t**K/(Q*Q); Q/(Q*Q**2)"
POLYNOMIALS = "t; t + B; B*t + B; t**2 + A; B*t**2 + B; t**2 + B*t + B; 1 - t**2; 1 - t; t**3 + B; t**4 + B"
LIMITS = "0; 0; 0; 1; 1; -1; 2; 1/2; -3; A; -A; pi; pi/2; 2*pi; pi/4; 7; oo; -oo"
ORDERS = "0 0 1 1 2 3 -1 -2 1/2 1/2 3/2 -1/2 -3/2 1/3 2/3 1/4 3/7 -2/5 9/7 1/2+I I/3"
EXPONENTS = "1 2 3 1/2 1/2 3/2 5/2 1/3 3/4 4/3 3/7 9/7 13/5 -1/2 -1/3 0 1+I/2"
SCALES = "1 1 1 2 2 3 1/2 1/2 3/2 2/3 7/5 5/2"
ODD_SCALES = "-1 -2 -1/2 -7/5 0 1+I 2-I/2 1/2+2*I -1+I I"
_SLOTS = {"P": POWERS, "W": KERNELS, "H": ELEMENTARY, "R": RATIONAL, "Q": POLYNOMIALS, "L": LIMITS}
_SLOTS["B"] = "A; A; -A; 1; -1"
EXTRA_FACTORS = "1; 1; 1; 1; 1; 1; t; 1/t; t**2; log(t)"
EXCHANGES = "besselj bessely; besseli besselk; besselk besseli; besselj besseli; sin cos; cos sin; erfc erf"
_ROLES = {"A": "a b c d p q x y z", "K": "k l m n", "S": "s rho"}
_WILDCARD = r"\b(?!(?:t|I|E|pi|oo)\b)[A-Za-z]\w*\b(?!\()"
_SHARE_FROM_TABLES = 0.3
_POINTS = 4


@dataclass(frozen=True)
class Case:
    seed: int
    integrand: Any
    limits: tuple[Any, Any, Any]
    points: tuple[dict[Any, Any], ...]

    def __str__(self) -> str:
        kinds = {x: "pos" if x.is_positive else "real" if x.is_real else "any" for x in self.points[0]}
        return f"seed {self.seed}: {self.integrand} from {self.limits[1]} to {self.limits[2]} {kinds or ''}"


def _choices(text: str) -> list[str]:
    return [item.strip() for item in re.split(r"[;\n]", text) if item.strip()]


class _Draw:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.symbolic_share = self.rng.choice((0, 0.3, 0.6, 1))
        self.style = self.rng.choice(("stated", "stated", "real", "plain"))
        self.pools: dict[Any, list[str]] = {}

    def pick(self, text: str) -> str:
        return self.rng.choice(_choices(text))

    def parameter(self, letter: str, in_limit: bool) -> str:
        pool = {"N": ORDERS, "S": EXPONENTS, "A": SCALES, "K": "0 1 1 2 2 3 4"}[letter].split()
        stem = {"N": "nu", "S": "s", "A": "a", "K": "n"}[letter]
        earlier = [x for x in self.pools if x.name.rstrip("0123456789") == stem]
        if earlier and self.rng.random() < 0.2:
            return self.rng.choice(earlier).name
        odd = [x for x in ODD_SCALES.split() if "I" not in x or not in_limit] if letter == "A" else []
        if self.rng.random() >= self.symbolic_share or len(self.pools) >= 4:
            return f"({self.rng.choice(odd if odd and self.rng.random() < 0.08 else pool)})"
        if letter == "K":
            flags = {"integer": True, "nonnegative": True}
        elif self.style == "plain":
            flags, pool = {}, pool + odd
        elif letter == "A" and self.style == "stated":
            flags = {"positive": True}
        else:
            flags, pool = {"real": True}, [x for x in pool + odd if "I" not in x]
        symbol = sp.Symbol(f"{stem}{len(self.pools)}", **flags)
        self.pools[symbol] = pool
        return symbol.name

    def filled(self, template: str, in_limit: bool = False) -> str:
        text = template
        for letter, options in _SLOTS.items():
            text = re.sub(rf"\b{letter}\b", lambda _, options=options: f"({self.pick(options)})", text)
        text = re.sub(r"\bF\b", lambda _: f"G{{{self.pick(ARGUMENTS)}}}", text)
        text = re.sub(
            r"G\{(.*?)\}", lambda found: self._function(self._with_parameters(found[1], False)), text
        )
        return self._with_parameters(text, in_limit)

    def near_an_entry(self) -> list[str]:
        """A table entry's integrand and limits, at any parameters and often a little changed."""
        entry = self.rng.choice([rule.fields for rule in shipped_rules() if rule.kind == "integral"])
        integrand = f"({entry['match']})*({self.pick(EXTRA_FACTORS)})"
        if self.rng.random() < 0.2:
            integrand = integrand.replace(*self.pick(EXCHANGES).split(), 1)
        limits, values = " ".join(entry["over"]), {}

        def value(found: re.Match[str]) -> str:
            name = found[0]
            if name not in values:
                letter = next((key for key, names in _ROLES.items() if name in names.split()), "N")
                values[name] = self.parameter(letter, name in re.findall(_WILDCARD, limits))
            return values[name]

        return [re.sub(_WILDCARD, value, text) for text in (integrand, *entry["over"])]

    def _function(self, argument: str) -> str:
        return "(" + re.sub(r"\bX\b", lambda _: f"({argument})", self.pick(FUNCTIONS)) + ")"

    def _with_parameters(self, text: str, in_limit: bool) -> str:
        return re.sub(r"\b[NSAK]\b", lambda found: self.parameter(found[0], in_limit), text)


def generate(seed: int) -> Case | None:
    """None where the draw is no integral at all, as with a division by zero."""
    draw = _Draw(seed)
    if (source := draw.rng.random()) < _SHARE_FROM_TABLES:
        texts = draw.near_an_entry()
    else:
        shape = draw.pick(ELEMENTARY_SHAPES if source > 0.7 else SHAPES).split("|")
        texts = [draw.filled(part, in_limit=index > 0) for index, part in enumerate(shape)]
    t = sp.Symbol("t")
    symbols = {x.name: x for x in (t, *draw.pools)}
    try:
        integrand, lo, hi = (to_sympy(text, symbols=symbols) for text in texts)
        integrand.subs(t, 2 * t)  # SymPy refuses to rebuild assoc_legendre(0, 2, t)
    except ValueError:
        return None
    if lo == hi or not integrand.has(t) or integrand.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
        return None
    in_limits = lo.free_symbols | hi.free_symbols
    pools = {
        x: [value for value in pool if x not in in_limits or "I" not in value]
        for x, pool in draw.pools.items()
        if x in integrand.free_symbols | in_limits
    }
    points = [
        {x: to_sympy(draw.rng.choice(pool)) for x, pool in pools.items()}
        for _ in range(_POINTS if pools else 1)
    ]
    return Case(seed, integrand, (t, lo, hi), tuple(points))
