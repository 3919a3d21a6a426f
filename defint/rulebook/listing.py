"""Search the rules, and write them out: in short, in full, or as a catalogue."""

from __future__ import annotations

import json
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from defint.rulebook.book import data_root
from defint.rulebook.rule import Rule

_MAX_ID_WIDTH = 40
# In the order of the stages.
_HEADINGS = {
    "rewrite": "Stage 1: functions as series",
    "identity": "Other forms of functions",
    "integral": "Stage 2: integrals",
    "mellin": "Stage 2: Mellin transforms",
    "reduction": "Stage 3: reductions",
    "tidy": "Stage 3: plainer forms",
    "derivative": "Derivatives",
    "behaviour": "Behaviour near a point",
    "cuts": "Cuts and poles",
    "limit": "Limits in a parameter",
}
_PREFACE = """\
# Catalogue of rules

`defint rules --markdown > docs/catalogue.md` makes this page from the rule files. `defint rules --full WORD`
prints whole rules, with their results, and [the format](rule-format.md) explains the kinds."""


def search(rules: Sequence[Rule], words: Sequence[str]) -> list[Rule]:
    """The rules whose fields, kind or file hold every word. Letter case and spaces don't count."""

    def plain(text: str) -> str:
        return "".join(text.lower().split()).replace("**", "^")

    def text_of(rule: Rule) -> str:
        return plain("|".join(map(str, (*rule.fields.values(), rule.kind, _file(rule)))))

    wanted = list(map(plain, words))
    return [rule for rule in rules if all(map(text_of(rule).__contains__, wanted))]


def as_lines(rules: Sequence[Rule]) -> str:
    width = min(max(len(rule.id) for rule in rules), _MAX_ID_WIDTH)
    return "\n".join(f"{rule.id:{width}}  {rule.kind:10}  {_subject(rule)}" for rule in rules)


def as_toml(rules: Sequence[Rule]) -> str:
    def entry(rule: Rule) -> str:
        fields = {"id": rule.id, "kind": rule.kind, **rule.fields}
        lines = (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in fields.items())
        return "\n".join((f"# {_file(rule)}", "[[rule]]", *lines))

    return "\n\n".join(map(entry, rules))


def as_markdown(rules: Sequence[Rule]) -> str:
    groups = [[rule for rule in rules if rule.kind == kind] for kind in _HEADINGS]
    sections = [(heading, group) for heading, group in zip(_HEADINGS.values(), groups, strict=True) if group]
    lines = [_PREFACE, "", "| section | kind | rules |", "|---|---|---:|"]
    for heading, group in sections:
        anchor = heading.lower().replace(":", "").replace(" ", "-")
        lines.append(f"| [{heading}](#{anchor}) | `{group[0].kind}` | {len(group)} |")
    for heading, group in sections:
        lines += ("", f"## {heading}")
        for file, members in groupby(group, _file):
            lines += ("", f"### {file}", "", "| id | pattern | when | source |", "|---|---|---|---|")
            lines += map(_row, members)
    return "\n".join(lines)


def _row(rule: Rule) -> str:
    when = f"`{_one_line(rule.fields['when'])}`" if "when" in rule.fields else ""
    source = rule.source.replace("*", r"\*").replace("<", r"\<")
    cells = (f"`{rule.id}`", f"`{_subject(rule)}`", when, _one_line(source))
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def _subject(rule: Rule) -> str:
    fields = rule.fields
    places = [f"{key} {fields[key]}" for key in ("by", "at") if key in fields]
    if "over" in fields:
        places.append("from {} to {}".format(*fields["over"]))
    return _one_line(", ".join((fields["match"], *places)))


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _file(rule: Rule) -> str:
    """A shipped file is named from the top of the data, so that the name is the same everywhere."""
    path = Path(rule.file)
    return (path.relative_to(data_root()) if path.is_relative_to(data_root()) else path).as_posix()
