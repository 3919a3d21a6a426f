"""A warm Maxima process, driven through a pipe."""

from __future__ import annotations

import os
import re
import select
import signal
import statistics
import subprocess
import time

_NAMES = {
    "besselj": "bessel_j",
    "bessely": "bessel_y",
    "besseli": "bessel_i",
    "besselk": "bessel_k",
    "uppergamma": "gamma_incomplete",
    "expint": "expintegral_e",
    "Si": "expintegral_si",
    "airyai": "airy_ai",
    "pi": "%pi",
    "oo": "inf",
}
_SET_UP = (
    "display2d:false$ linel:100000$ assume(a>0,b>0,p>0,p>a,a>b,z>0,z<1)$ "
    "specint(t*bessel_j(3,7*t)*exp(-p*t),t)$ "
    "integrate(t^5*exp(-7*t^2),t,0,inf)$ integrate(1/(t^2+7),t,0,1)$ hgfred([1,5],[7],z)$"
)


def spelled(formula: str) -> str:
    return re.sub(r"[A-Za-z]+", lambda word: _NAMES.get(word[0], word[0]), formula)


class Maxima:
    """Maxima's own clock ticks in hundredths of a second, so calls are timed from outside, less the
    round trip.
    """

    def __init__(self, limit: float) -> None:
        self._limit = limit
        self._start()

    def _start(self) -> None:
        self._process = subprocess.Popen(
            ["maxima", "--very-quiet"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
        )
        self._ask(_SET_UP, 60)
        self._round_trip = statistics.median(self._ask("r:errcatch(1)$", 5)[0] for _ in range(21))

    def close(self) -> None:
        os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()

    def _ask(self, text: str, limit: float) -> tuple[float, str]:
        assert self._process.stdin and self._process.stdout
        started, output = time.perf_counter(), ""
        self._process.stdin.write(f'{text} print("@done")$\n'.encode())
        while "@done" not in output:
            left = started + limit - time.perf_counter()
            if "?" in output or left <= 0 or not select.select([self._process.stdout], [], [], left)[0]:
                raise TimeoutError  # a question counts as no answer
            output += os.read(self._process.stdout.fileno(), 65536).decode(errors="replace")
        return time.perf_counter() - started, output

    def timed(self, call: str, point: dict[str, float]) -> tuple[float, complex | None]:
        """The seconds that the call took, and its value at the point."""
        values = ",".join(f"{name}={value}" for name, value in point.items())
        try:
            seconds, _ = self._ask(f"r:errcatch({call})$", self._limit)
            number = f"v:rectform(float(rectform(subst([{values}],first(r)))))"
            _, text = self._ask(
                f'errcatch({number}, print("@value", float(realpart(v)), float(imagpart(v))))$', self._limit
            )
        except TimeoutError:
            self.close()
            self._start()
            return self._limit, None
        found = re.search(
            r"@value\s+(-?\s*[\d.]+(?:[eE][-+]?\d+)?)\s+(-?\s*[\d.]+(?:[eE][-+]?\d+)?)\s*\n", text
        )
        value = complex(*(float(part.replace(" ", "")) for part in found.groups())) if found else None
        return max(seconds - self._round_trip, 1e-5), value
