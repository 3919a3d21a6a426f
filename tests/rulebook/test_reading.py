import pytest

from defint import RuleError
from defint.rulebook.book import Rulebook, shipped_rules
from defint.rulebook.validation import validate

GOOD = """
[[rule]]
id = "mine.j"
match = "besselj(nu, z)"
result = "(z/2)**nu / gamma(nu + 1) * hyper([], [nu + 1], -z**2/4)"
when = "not negative_integer(nu)"
source = "DLMF 10.16.9"
"""


def load(tmp_path, text):
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    return Rulebook([tmp_path / "mine.toml"])


def test_a_users_rules_come_first(tmp_path):
    assert load(tmp_path, "format = 1\n" + GOOD).about("rewrite", "besselj")[0].id == "mine.j"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("gamma(", "gama(", "did you mean gamma"),
        ("result =", "reslt =", "did you mean `result`"),
        ('source = "DLMF 10.16.9"', "", "`source` is missing"),
        ("(z/2)**nu", "(w/2)**nu", "w does not appear in the pattern"),
        ("(z/2)**nu", "(z/2**nu", "in `result`"),
        ("(z/2)**nu", "__import__('os')", "in `result`"),
        ("(z/2)**nu", "9**9**9", "too many digits"),
        ("not negative_integer(nu)", "nu + 1", "must be a condition"),
        ("besselj(nu, z)", "besselj(nu, z, z)", "does not take 3 arguments"),
        ("[], [nu + 1]", "nu + 1", "write hyper("),
    ],
)
def test_a_bad_rule_is_named_with_its_file_and_the_cause(tmp_path, old, new, cause):
    with pytest.raises(RuleError) as error:
        load(tmp_path, GOOD.replace(old, new))
    assert all(part in str(error.value) for part in ("mine.toml", "mine.j", cause))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 2\n" + GOOD, "reads format 1"),
        ("[[rule]\n", "not valid TOML"),
        ("", "no rules"),
        (GOOD * 2, "this id"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, text, cause):
    with pytest.raises(RuleError, match=f"mine.toml.*{cause}"):
        load(tmp_path, text)


def test_shipped_rules_are_well_formed_and_have_distinct_ids():
    rules = shipped_rules()
    for rule in rules:
        validate(rule, {})
    assert len({rule.id for rule in rules}) == len(rules)
