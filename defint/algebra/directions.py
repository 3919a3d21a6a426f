"""Where in the complex plane a value can lie, as a set of nine regions packed into bits.

Bit k (0 to 7) stands for the directions k*pi/4: an axis for even k, an open quadrant for odd k.
One more bit stands for zero. Signs, realness and distance from a branch cut all follow from this.
"""

from __future__ import annotations

from functools import cache, lru_cache

POSITIVE, UP, NEGATIVE, DOWN, ZERO_VALUE = 1, 4, 16, 64, 256
NONZERO = 255
ANYWHERE = NONZERO | ZERO_VALUE
NONNEGATIVE = POSITIVE | ZERO_VALUE
NONPOSITIVE = NEGATIVE | ZERO_VALUE
REAL = POSITIVE | NEGATIVE | ZERO_VALUE
IMAGINARY = UP | DOWN | ZERO_VALUE
RIGHT_HALF = POSITIVE | 2 | 128
LEFT_HALF = NEGATIVE | 8 | 32
UPPER_HALF = UP | 2 | 8
LOWER_HALF = DOWN | 32 | 128

_SIGNS = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (0, 0))
_BIT = {signs: 1 << k for k, signs in enumerate(_SIGNS)}
# The principal argument of each region, in quarter turns.
_ANGLES = ((0, 0), (0, 1), (1, 1), (1, 2), (2, 2), (-2, -1), (-1, -1), (-1, 0))


def _members(where: int, count: int = 8) -> list[int]:
    return [k for k in range(count) if where >> k & 1]


def of_signs(real: int, imaginary: int) -> int:
    return _BIT[real, imaginary]


@cache
def of_product(left: int, right: int) -> int:
    where = (left | right) & ZERO_VALUE
    for j in _members(left):
        for k in _members(right):
            for spread in (-1, 0, 1) if j & k & 1 else (0,):
                where |= 1 << (j + k + spread) % 8
    return where


@cache
def of_sum(left: int, right: int) -> int:
    def signs(x: int, y: int) -> tuple[int, ...]:
        return (-1, 0, 1) if x * y < 0 else (x or y,)

    where = 0
    for j in _members(left, 9):
        for k in _members(right, 9):
            for real in signs(_SIGNS[j][0], _SIGNS[k][0]):
                for imaginary in signs(_SIGNS[j][1], _SIGNS[k][1]):
                    where |= _BIT[real, imaginary]
    return where


@lru_cache(maxsize=4096)
def of_power(base: int, p: int, q: int) -> int:
    """The regions of the principal power p/q. A negative power of zero is left out, as a pole."""
    where = base & ZERO_VALUE if p > 0 else 0
    for k in _members(base):
        low, high = sorted(angle * p for angle in _ANGLES[k])
        if low == high:
            where |= 1 << (2 * (low // q) + bool(low % q)) % 8
            continue
        first, last = 2 * (low // q) + 1, 2 * -(-high // q) - 1
        for step in range(first, min(last, first + 8) + 1):
            where |= 1 << step % 8
    return where


@cache
def of_part(where: int, imaginary: bool) -> int:
    """The regions of the real or the imaginary part."""
    result = 0
    for k in _members(where, 9):
        result |= _BIT[_SIGNS[k][imaginary], 0]
    return result


@cache
def angle_range(where: int) -> tuple[float, float]:
    """Bounds on the principal argument in quarter turns. An open bound is moved a hair inward."""
    hair = 2.0**-30
    lows = [_ANGLES[k][0] + (hair if k & 1 else 0) for k in _members(where)]
    highs = [_ANGLES[k][1] - (hair if k & 1 else 0) for k in _members(where)]
    return min(lows, default=0), max(highs, default=0)
