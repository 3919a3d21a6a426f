"""Results kept on disk as they come, so that an interrupted run resumes and memory stays flat."""

from __future__ import annotations

import hashlib
import json
import sqlite3
from pathlib import Path
from typing import Any

from defint.batch.rows import Result, Row, Settings
from defint.errors import DefintError, InputError

# A write-ahead log survives a killed process, and a power cut too but for its last rows.
_SETUP = (
    "PRAGMA locking_mode = EXCLUSIVE",
    "PRAGMA journal_mode = WAL",
    "PRAGMA synchronous = NORMAL",
    "CREATE TABLE IF NOT EXISTS results (key BLOB PRIMARY KEY, status TEXT, time_limit REAL, result TEXT)",
)


class Journal:
    """A result is filed under what it depends on, so it outlives any edit of the other rows."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._path = path
        self._time_limit = settings.timeout
        self._context = _digest(settings._replace(timeout=0)).hex()
        try:
            self._database = sqlite3.connect(path, timeout=0, isolation_level=None)
        except sqlite3.Error as error:
            raise InputError(f"{path}: cannot be written: {error}") from None
        try:
            for statement in _SETUP:
                self._database.execute(statement)
            retry = "DELETE FROM results WHERE status = 'crashed' OR (status = 'timeout' AND time_limit < ?)"
            self._database.execute(retry, (self._time_limit,))
        except sqlite3.Error as error:
            self.close()
            if error.sqlite_errorname == "SQLITE_BUSY":
                raise InputError(f"{path}: another run is writing the same output") from None
            raise InputError(f"{path}: cannot be resumed from ({error}); delete it to start afresh") from None

    def get(self, row: Row) -> Result | None:
        found = self._execute("SELECT result FROM results WHERE key = ?", self._key(row)).fetchone()
        return Result(*json.loads(found[0])) if found else None

    def put(self, row: Row, result: Result) -> None:
        values = self._key(row), result.status, self._time_limit, json.dumps(result)
        self._execute("INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?)", *values)

    def close(self) -> None:
        self._database.close()

    def discard(self) -> None:
        self.close()
        self._path.unlink(missing_ok=True)

    def _key(self, row: Row) -> bytes:
        return _digest([self._context, row._replace(line=0)])

    def _execute(self, statement: str, *values: Any) -> sqlite3.Cursor:
        try:
            return self._database.execute(statement, values)
        except sqlite3.Error as error:
            raise DefintError(f"{self._path}: {error}") from None


def _digest(value: object) -> bytes:
    return hashlib.sha256(json.dumps(value).encode()).digest()
