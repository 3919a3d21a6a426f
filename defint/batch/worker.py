"""The worker process: one line of JSON in, one out. The first holds the settings, each later one a row."""

from __future__ import annotations

import faulthandler
import json
import os
import signal
import sys
import tempfile
from pathlib import Path

from defint import __version__
from defint.batch.judge import judge, warm_up
from defint.batch.rows import Row, Settings
from defint.engine import Engine
from defint.errors import DefintError

_GRACE_SECONDS = 2


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies, sys.stdout = sys.stdout, sys.stderr

    def reply(message: object) -> None:
        try:
            print(json.dumps(message), file=replies, flush=True)
        except OSError:  # the parent is gone
            os._exit(1)

    if not (greeting := sys.stdin.readline()):
        return
    settings = Settings(*json.loads(greeting))
    try:
        engine = _engine(settings)
    except DefintError as error:
        reply(str(error))
        return
    warm_up(engine)
    reply("")
    with open(os.devnull, "w") as nowhere:
        for line in sys.stdin:
            # This watchdog ends the process even in compiled code, where the engine's own limit can't act.
            faulthandler.dump_traceback_later(settings.timeout + _GRACE_SECONDS, exit=True, file=nowhere)
            result = judge(Row(*json.loads(line)), engine, settings)
            faulthandler.cancel_dump_traceback_later()
            reply(result)


def _engine(settings: Settings) -> Engine:
    if settings.version != __version__:
        raise DefintError(f"it has defint {__version__}, but the run was started with {settings.version}")
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"rules{number}.toml") for number in range(1, len(settings.rule_texts) + 1)]
        for path, text in zip(paths, settings.rule_texts, strict=True):
            path.write_text(text, encoding="utf-8")
        return Engine(paths)
