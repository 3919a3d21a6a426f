"""The chart of the comparison, as SVG: how many integrals each system has right within a given time."""

from __future__ import annotations

from math import log10

_COLOURS = {"defint": "#0072b2", "SymPy": "#d55e00", "Maxima": "#009e73"}
_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 560, 40, 300
_TICKS = ((1e-4, "0.1 ms"), (1e-3, "1 ms"), (1e-2, "10 ms"), (0.1, "100 ms"), (1, "1 s"), (10, "10 s"))


def draw(times: dict[str, list[float | None]]) -> str:
    total = len(times["defint"])

    def x(seconds: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (log10(max(seconds, 1e-4)) + 4) / 5, 1)

    def y(count: int) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * count / total, 1)

    def text(left: float, top: float, words: object, anchor: str = "middle", colour: str = "#333") -> str:
        return f'<text x="{left}" y="{top}" text-anchor="{anchor}" fill="{colour}">{words}</text>'

    parts = ['<rect width="660" height="350" fill="white"/>']
    parts.append(
        text(_LEFT, 22, f"Integrals answered correctly within a given time each, out of {total}", "start")
    )
    for seconds, label in _TICKS:
        parts += [
            f'<path d="M{x(seconds)} {_TOP}V{_BOTTOM}" stroke="#ddd"/>',
            text(x(seconds), _BOTTOM + 20, label),
        ]
    for count in range(0, total + 1, 20):
        parts += [
            f'<path d="M{_LEFT} {y(count)}H{_RIGHT}" stroke="#ddd"/>',
            text(_LEFT - 8, y(count) + 4, count, "end"),
        ]
    taken: list[float] = []
    for name, colour in _COLOURS.items():
        solved = sorted(filter(None, times[name]))
        steps = "".join(f"H{x(seconds)}V{y(count)}" for count, seconds in enumerate(solved, 1))
        height = y(len(solved)) + 4
        while any(abs(height - other) < 14 for other in taken):
            height += 4
        taken.append(height)
        parts.append(
            f'<path d="M{_LEFT} {_BOTTOM}{steps}H{_RIGHT}" fill="none" stroke="{colour}" stroke-width="2"/>'
        )
        parts.append(text(_RIGHT + 8, height, f"{name} {len(solved)}", "start", colour))
    font = 'font-family="sans-serif" font-size="13"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 350" {font}>'
    return "\n".join((head, *parts, "</svg>\n"))
