"""One run of a batch file, from reading it to writing the report."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from defint.batch.journal import Journal
from defint.batch.reader import read_rows
from defint.batch.reports import WRITERS, Summary
from defint.batch.rows import Result, Row, Settings
from defint.batch.runner import Submit, run_rows
from defint.errors import InputError
from defint.progress import Progress
from defint.textfile import UnknownCodePage

Workers = Callable[[Settings], AbstractContextManager[tuple[Submit, int]]]


@dataclass(frozen=True)
class Suite:
    file: str  # "-" for standard input
    encoding: str | None
    output: Path | None
    format: str
    settings: Settings

    def run(self, workers: Workers) -> Summary:
        with tempfile.TemporaryDirectory(prefix="defint-") as scratch:
            # The rows are read several times, from a copy that nobody edits meanwhile.
            copy = self._copied(Path(scratch, "rows"))
            total = self._counted(copy)
            path = Path(f"{self.output}.partial") if self._resumable else Path(scratch, "journal")
            with closing(Journal(path, self.settings)) as journal:
                try:
                    self._work(copy, total, journal, workers)
                except BaseException:
                    self._salvage(copy, total, journal)
                    raise
                summary = self._report(copy, journal)
                journal.discard()
                return summary

    @property
    def _resumable(self) -> bool:
        """False for standard output, a device or a pipe."""
        return self.output is not None and (self.output.is_file() or not self.output.exists())

    def _copied(self, copy: Path) -> Path:
        try:
            with copy.open("wb") as target:
                if self.file == "-":
                    shutil.copyfileobj(sys.stdin.buffer, target)
                else:
                    with open(self.file, "rb") as source:
                        shutil.copyfileobj(source, target)
        except OSError as error:
            raise InputError(f"{self.file}: cannot be read: {error.strerror}") from None
        return copy

    def _counted(self, copy: Path) -> int:
        """Reads the whole file, so that one which cannot be read is refused before any work."""
        try:
            total = sum(1 for _ in read_rows(copy, self.encoding))
        except InputError as error:
            advice = ", or give --encoding, such as cp1252" if isinstance(error, UnknownCodePage) else ""
            raise InputError(str(error).replace(str(copy), self.file) + advice) from None
        if not total:
            raise InputError(f"{self.file}: the file has no rows")
        return total

    def _work(self, copy: Path, total: int, journal: Journal, workers: Workers) -> None:
        done = sum(1 for _ in self._outcomes(copy, journal))
        if done:
            print(f"defint: resuming: {done} of {total} rows are done already", file=sys.stderr)
        with workers(self.settings) as (submit, count), Progress(total, "rows", done) as bar:

            def file(row: Row, result: Result) -> None:
                journal.put(row, result)
                bar.advance()

            rows = (row for row in read_rows(copy, self.encoding) if journal.get(row) is None)
            run_rows(rows, submit, count, file)

    def _salvage(self, copy: Path, total: int, journal: Journal) -> None:
        """After an interruption: keep the finished rows for the next run, or else show them."""
        done = sum(1 for _ in self._outcomes(copy, journal))
        if not done:
            journal.discard()
        elif self._resumable:
            print(f"defint: {done} of {total} rows are saved; the same command resumes", file=sys.stderr)
        else:
            self._report(copy, journal)
            print(f"defint: {done} of {total} rows are done; with --output a run can resume", file=sys.stderr)

    def _outcomes(self, copy: Path, journal: Journal) -> Iterator[tuple[Row, Result]]:
        return ((row, result) for row in read_rows(copy, self.encoding) if (result := journal.get(row)))

    def _report(self, copy: Path, journal: Journal) -> Summary:
        summary = Summary(Path(self.file).stem)
        for _, result in self._outcomes(copy, journal):
            summary.add(result)
        with self._opened_output() as stream:
            WRITERS[self.format](self._outcomes(copy, journal), summary, stream)
            stream.flush()
        return summary

    @contextmanager
    def _opened_output(self) -> Iterator[TextIO]:
        """An earlier report stays as it is until the new one is whole."""
        if self.output is None:
            yield sys.stdout
            return
        target = self.output.resolve()
        draft = Path(f"{target}.new") if self._resumable else self.output
        try:
            with draft.open("w", encoding="utf-8", newline="") as stream:
                yield stream
            if self._resumable:
                os.replace(draft, target)
        except OSError as error:
            raise InputError(f"{self.output}: cannot be written: {error.strerror}") from None
