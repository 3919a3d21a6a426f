import tomllib
from pathlib import Path

import pytest

from defint.rulebook.book import shipped_rules
from defint.rulebook.plain_toml import read_plain_toml
from defint.textfile import read_text


def test_the_quick_path_agrees_with_tomllib_on_the_shipped_files():
    texts = [read_text(Path(file)) for file in {rule.file for rule in shipped_rules()}]
    read = [(text, document) for text in texts if (document := read_plain_toml(text)) is not None]
    assert len(read) > 0.9 * len(texts)
    assert all(document == tomllib.loads(text) for text, document in read)


@pytest.mark.parametrize(
    "line", ['id = "a"\nid = "b"', r'id = "a\tb"', "id = 'a'", 'id = """a\nb"""', "[other]"]
)
def test_all_else_is_left_to_tomllib(line):
    assert read_plain_toml(f"[[rule]]\n{line}\n") is None
