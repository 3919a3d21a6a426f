"""Read a rule file. Its structure is checked here; `validation` checks its formulas."""

from __future__ import annotations

import re
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from defint.errors import RuleError
from defint.rulebook.kinds import KINDS
from defint.rulebook.plain_toml import read_plain_toml
from defint.rulebook.rule import Rule
from defint.textfile import read_text

FORMAT_VERSION = 1
_COMMON = ("id", "kind", "match", "when", "source")
# What word processors, chat windows and habit put into a line.
_SLIPS = {
    "^\\s*```": "remove the Markdown fence",
    "[\u00a0\u202f\u200b]": "the line holds a non-breaking or invisible space; retype it",
    "[\u201c\u201d\u201e\u2018\u2019]": 'use straight quotes (")',
    r"\\\w": "inside double quotes, a backslash is written twice",
    r"^\s*\w+\s*=\s*[^\s\"'\[]": "a formula or a word goes in quotes",
}


def read_rules(path: Path) -> list[Rule]:
    text = read_text(path)
    document = read_plain_toml(text) or _read_toml(text, path)
    version = document.pop("format", FORMAT_VERSION)
    if isinstance(version, str) and re.fullmatch("[0-9]{1,9}", version):
        version = int(version)
    if type(version) is not int or not 1 <= version <= FORMAT_VERSION:
        is_newer = type(version) is int and version > FORMAT_VERSION
        advice = "it needs a newer defint" if is_newer else f"write format = {FORMAT_VERSION}"
        raise RuleError(
            f"{path}: format = {version!r}, but this release reads format {FORMAT_VERSION}; {advice}"
        )
    kind, entries = document.pop("kind", None), document.pop("rule", None)
    document.pop("title", None)
    for key in document:
        raise RuleError(f"{path}: unknown key `{key}`{_hint(key, ('format', 'kind', 'title', 'rule'))}")
    if not (isinstance(entries, list) and entries) or not all(isinstance(entry, dict) for entry in entries):
        raise RuleError(f"{path}: no rules found; each starts with a line [[rule]]")
    return [_rule(path, position, entry, kind) for position, entry in enumerate(entries, 1)]


def _read_toml(text: str, path: Path) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise RuleError(f"{path}: not valid TOML: {error}{_likely_cause(text, str(error))}") from None
    except RecursionError:
        raise RuleError(f"{path}: not valid TOML: nested too deeply") from None


def _likely_cause(text: str, message: str) -> str:
    place = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(place[1]) - 1] if place else ""
    return next((f"; {advice}" for slip, advice in _SLIPS.items() if re.search(slip, line)), "")


def _rule(path: Path, position: int, entry: dict[str, Any], file_kind: Any) -> Rule:
    def fail(cause: str) -> RuleError:
        return RuleError(f"{path}: rule {entry.get('id', f'number {position}')}: {cause}")

    name = entry.get("kind", file_kind) or _evident_kind(entry)
    if not isinstance(name, str) or name not in KINDS:
        raise fail(f"unknown kind {name!r}; the kinds are {', '.join(KINDS)}")
    kind = KINDS[name]
    allowed = (*_COMMON, *kind.required, *kind.optional)
    for key in entry:
        if key not in allowed:
            raise fail(f"a {name} rule has no field `{key}`{_hint(key, allowed)}")
    for key in ("id", "match", *kind.required, "source"):
        if key not in entry:
            raise fail(f"the field `{key}` is missing")
    for key in _COMMON:
        if key in entry and not (isinstance(entry[key], str) and entry[key].strip()):
            raise fail(f"`{key}` must be text in quotes, and not empty")
    if "over" in entry and not (isinstance(entry["over"], list) and len(entry["over"]) == 2):
        raise fail('`over` must hold two limits, as in over = ["0", "oo"]')
    return Rule(entry["id"], name, entry["source"], str(path), entry)


def _evident_kind(entry: dict[str, Any]) -> str:
    if "over" in entry:
        return "integral"
    if "by" in entry:
        return "derivative"
    if "at" in entry:
        return "behaviour"
    if not entry.keys().isdisjoint(KINDS["cuts"].optional):
        return "cuts"
    return "reduction" if str(entry.get("match")).lstrip().startswith(("hyper(", "meijerg(")) else "rewrite"


def _hint(word: str, known: tuple[str, ...]) -> str:
    near = get_close_matches(word.lower(), known, n=1)
    return f"; did you mean `{near[0]}`?" if near else f"; the choices are {', '.join(known)}"
