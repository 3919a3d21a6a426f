"""A progress bar that shows on a terminal and nowhere else."""

from __future__ import annotations

import shutil
import sys
import time
from typing import TextIO

_WIDTH = 24
_SECONDS_BETWEEN_DRAWINGS = 0.1


class Progress:
    """`with Progress(total, "rows") as bar:`, then `bar.advance()` for each item."""

    def __init__(self, total: int, unit: str, done: int = 0, stream: TextIO | None = None) -> None:
        self._total, self._unit = total, unit
        self._done = self._done_before = done
        self._stream = stream or sys.stderr
        self._visible = self._stream.isatty()
        self._started = self._drawn = time.monotonic()
        self._length = 0

    def __enter__(self) -> Progress:
        self._draw()
        return self

    def __exit__(self, *exception: object) -> None:
        self.clear()

    def advance(self, count: int = 1) -> None:
        self._done += count
        if not self._length or time.monotonic() - self._drawn >= _SECONDS_BETWEEN_DRAWINGS:
            self._draw()

    def clear(self) -> None:
        """Take the bar away, so that a line can be printed. The next `advance` brings it back."""
        if self._length:
            self._write(" " * self._length + "\r")
            self._length = 0

    def _draw(self) -> None:
        if not self._visible:
            return
        self._drawn = time.monotonic()
        filled = min(_WIDTH, _WIDTH * self._done // max(self._total, 1))
        line = f"[{'#' * filled:-<{_WIDTH}}] {self._done}/{self._total} {self._unit}"
        if self._done_before < self._done < self._total:
            pace = (self._drawn - self._started) / (self._done - self._done_before)
            minutes, seconds = divmod(round(pace * (self._total - self._done)), 60)
            line += f", {minutes}:{seconds:02} left"
        line = line.ljust(self._length)[: shutil.get_terminal_size().columns - 1]
        self._write(line)
        self._length = len(line)

    def _write(self, text: str) -> None:
        self._stream.write("\r" + text)
        self._stream.flush()
