"""What the subcommands' options have in common."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

_LONGEST_TIME = 1e6


class Parser(argparse.ArgumentParser):
    """Takes `-oo` and `-t^2` as values, where argparse would see unknown options."""

    def __init__(self, **settings: Any) -> None:
        settings.setdefault("formatter_class", argparse.RawDescriptionHelpFormatter)
        super().__init__(**settings)

    def parse_known_args(self, args: Iterable[str] | None = None, namespace: Any = None) -> Any:
        words = list(sys.argv[1:] if args is None else args)
        # To argparse, a word that starts with a space is a value.
        shielded = {word: f" {word}" for word in words if self._is_negative_value(word)}
        originals = {shield: word for word, shield in shielded.items()}

        def restored(value: Any) -> Any:
            if isinstance(value, list):
                return [restored(item) for item in value]
            return originals.get(value, value) if isinstance(value, str) else value

        options, extra = super().parse_known_args([shielded.get(word, word) for word in words], namespace)
        vars(options).update({name: restored(value) for name, value in vars(options).items()})
        return options, restored(extra)

    def _is_negative_value(self, word: str) -> bool:
        return word.startswith("-") and not word.startswith("--") and word not in self._option_string_actions

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\nSee `{self.prog} --help`.\n")

    def add_rules_option(self) -> None:
        self.add_argument(
            "--rules",
            metavar="PATH",
            action="append",
            default=[],
            help="add the rules of a TOML file, or of a folder of them (repeatable)",
        )


def seconds(text: str) -> float:
    if not 0 < (value := float(text)) <= _LONGEST_TIME:
        raise argparse.ArgumentTypeError(f"give a number of seconds above 0 and up to {_LONGEST_TIME:,.0f}")
    return value


def count_up_to(largest: int) -> Callable[[str], int]:
    def count(text: str) -> int:
        if not 1 <= (value := int(text)) <= largest:
            raise argparse.ArgumentTypeError(f"give a whole number from 1 to {largest:,}")
        return value

    return count
