"""Every shipped rule is tested with numbers from its own domain, and can fire."""

from pathlib import Path

import pytest

from defint.rulebook.book import Rulebook, data_root, shipped_rules
from defint.rulebook.check import PASSED, check_rule, why_it_never_fires

FILES = list(dict.fromkeys(rule.file for rule in shipped_rules()))


@pytest.mark.parametrize("file", FILES, ids=lambda file: Path(file).relative_to(data_root()).as_posix())
def test_rules_hold_and_can_fire(file):
    book, faults = Rulebook(), []
    for rule in (rule for rule in book.rules if rule.file == file):
        if (outcome := check_rule(rule)).status != PASSED:
            faults.append(f"{rule.id}: {outcome}")
        if cause := why_it_never_fires(rule, book):
            faults.append(f"{rule.id} can never fire: {cause}")
    assert not faults, "\n".join(faults)
