"""The rules in force: the shipped files, with a user's own files ahead of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from defint.errors import RuleError
from defint.rulebook.kinds import KINDS
from defint.rulebook.reader import read_rules
from defint.rulebook.rule import Rule

Index = TypeVar("Index")


def data_root() -> Path:
    """Where rules/ and tables/ lie: inside an installed wheel, or beside the package in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "_data" if (package / "_data").is_dir() else package.parent


@cache
def shipped_rules() -> tuple[Rule, ...]:
    paths = [
        path for folder in ("rules", "tables") for path in sorted((data_root() / folder).rglob("*.toml"))
    ]
    return tuple(rule for path in paths for rule in read_rules(path))


def rule_files(paths: Iterable[str | PathLike[str]]) -> list[Path]:
    """The files meant: a folder stands for the TOML files in it."""
    files = []
    for path in map(Path, paths):
        found = _files_in(path) if path.is_dir() else [path]
        if not found:
            raise RuleError(f"{path}: this folder holds no .toml file")
        files += found
    return list({file.resolve(): file for file in files}.values())


def _files_in(folder: Path) -> list[Path]:
    """Hidden files and folders are left out: editors and macOS keep their own copies there."""
    found = (file for file in folder.rglob("*.[tT][oO][mM][lL]") if file.is_file())
    return sorted(
        file for file in found if not any(part[0] == "." for part in file.relative_to(folder).parts)
    )


class Rulebook:
    """Shipped rules are checked by the tests and parsed on demand; a user's are checked at once."""

    def __init__(self, paths: Iterable[str | PathLike[str]] = ()) -> None:
        self.user_rules = tuple(rule for file in rule_files(paths) for rule in read_rules(file))
        self.new_functions: dict[str, int] = {}
        self._indexes: dict[Any, Any] = {}
        if self.user_rules:
            self._admit()

    def _admit(self) -> None:
        from defint.rulebook.validation import new_functions, validate

        self.new_functions = new_functions(self.user_rules)
        seen: dict[str, Rule] = {}
        for rule in self.user_rules:
            if seen.setdefault(rule.id, rule) is not rule:
                raise RuleError(f"{rule.file}: rule {rule.id}: {seen[rule.id].file} already has this id")
            validate(rule, self.new_functions)

    @property
    def rules(self) -> tuple[Rule, ...]:
        return self.user_rules + shipped_rules()

    def index(self, build: Callable[[Rulebook], Index]) -> Index:
        """`build(self)`, made once for each rulebook. `build` must be a module-level function."""
        if build not in self._indexes:
            self._indexes[build] = build(self)
        return self._indexes[build]

    def of_kind(self, kind: str) -> list[Rule]:
        return self.index(_by_kind)[kind]

    def about(self, kind: str, function: str) -> list[Rule]:
        """The rules of a kind whose pattern names `function`."""
        return self.index(_by_function).get((kind, function), [])


def _by_kind(book: Rulebook) -> dict[str, list[Rule]]:
    return {kind: [rule for rule in book.rules if rule.kind == kind] for kind in KINDS}


def _by_function(book: Rulebook) -> dict[tuple[str, str], list[Rule]]:
    index: dict[tuple[str, str], list[Rule]] = {}
    for rule in book.rules:
        for name in dict.fromkeys(rule.called):
            index.setdefault((rule.kind, name), []).append(rule)
    return index
