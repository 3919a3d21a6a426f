"""Rewrite the table of families in reductions.md from the rule files: python docs/families.py"""

import re
from itertools import groupby
from pathlib import Path
from tomllib import loads

from defint.rulebook.book import data_root, shipped_rules
from defint.rulebook.rule import Rule

PAGE = Path(__file__).with_name("reductions.md")
MARK = "<!-- The table below is written by docs/families.py. -->\n"


def subject(rule: Rule) -> str:
    """A pattern without its free argument: 2F1(a, -a; 1/2), G(; 1; 0, a; ), or a function's name."""
    name, text = rule.called[0], rule.fields["match"]
    lists = re.findall(r"\[([^\[\]]*)\]", text)
    if not lists:
        return name
    counts = [len(items.split(",")) if items else 0 for items in lists]
    point = [] if re.search("[a-z]", last := text.rpartition("]")[2][1:-1].strip()) else [last]
    return f"{'{}F{}'.format(*counts) if name == 'hyper' else 'G'}({'; '.join(lists + point)})"


def table() -> str:
    rules = [rule for rule in shipped_rules() if rule.kind == "reduction"]
    rows = ["| file in `rules/reduce/` | family | bases |", "|---|---|---|"]
    for name, members in groupby(rules, key=lambda rule: Path(rule.file).name):
        title = loads((data_root() / "rules" / "reduce" / name).read_text(encoding="utf-8"))["title"]
        subjects = dict.fromkeys(f"`{subject(rule)}`" for rule in members)
        rows.append(f"| {name} | {title} | {', '.join(subjects)} |")
    return "\n".join(rows) + "\n"


def current_page() -> str:
    return PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK + "\n" + table()


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
