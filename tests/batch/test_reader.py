import csv
import io
import json
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from defint import InputError
from defint.batch.reader import read_rows
from defint.batch.rows import Row

CLEAN = 'id,integrand,from,expected\none,"besselj(0,t)",,1\ntwo,exp(t),-oo,0.5\n'
ROWS = [Row(0, "one", "besselj(0,t)", expected="1"), Row(0, "two", "exp(t)", lower="-oo", expected="0.5")]
OBJECTS = [
    {"id": "one", "integrand": "besselj(0,t)", "from": None, "expected": 1},
    {"ID": "two", "Integrand": "exp(t)", "from": "-oo", "expected": 0.5, "note": [{}]},
]
SAVINGS = {
    "clean": CLEAN,
    "semicolons and decimal commas": "id;integrand;from;expected\none;besselj(0,t);;1\ntwo;exp(t);-oo;0,5",
    "tabs": "id\tintegrand\tfrom\texpected\none\tbesselj(0,t)\t\t1\ntwo\texp(t)\t-oo\t0.5\n",
    "header in any case": CLEAN.replace("id,integrand,from,expected", '"ID", Integrand ,FROM,Expected value'),
    "title": "sep=,\nMy suite; the integrand is below,,,\n\n" + CLEAN,
    "empty rows and comments": CLEAN.replace("\n", "\n\n,,,\n  \n# a comment, this\n"),
    "no quotes": CLEAN.replace('"', ""),
    "padding": CLEAN.replace(',"', ', "').replace("two,", " two\xa0, "),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "header repeated": CLEAN + CLEAN.splitlines()[0],
    "guarded against formulas": CLEAN.replace("-oo", "'-oo").replace("0.5", '"=""0.5"""'),
    "fenced": f"```csv\n{CLEAN}```\n",
    "json lines": "\n\n".join(map(json.dumps, OBJECTS)),
    "json lines with commas to spare": "\n".join(json.dumps(each)[:-1] + ", }," for each in OBJECTS),
    "json array": json.dumps(OBJECTS, indent=2),
    "json objects": "\n".join(json.dumps(each, indent=2) for each in OBJECTS),
}
seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


@pytest.fixture
def read(tmp_path):
    def rows(content):
        (tmp_path / "suite").write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_rows(tmp_path / "suite"))

    return rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("saving", SAVINGS)
def test_files_as_people_save_them(read, saving, encoding):
    rows = read(SAVINGS[saving].replace("\n", "\r\n").encode(encoding))
    assert [row._replace(line=0) for row in rows] == ROWS


def test_rows_know_their_lines(read):
    assert [row.line for row in read('title\nintegrand\n"t\n+1"\n\nt\n')] == [3, 6]
    assert [row.line for row in read(SAVINGS["json array"])] == [2, 8]


def test_n_over_a_can_be_a_quotient(read):
    assert read("integrand,expected\nn*exp(-a*t),n/a") == [Row(2, integrand="n*exp(-a*t)", expected="n/a")]


def test_assumptions_may_be_a_json_list(read):
    assert read('{"integrand": "t", "assume": ["a>0", "n integer"]}')[0].assume == "a>0; n integer"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("exp(-t)\n", "no header with the column `integrand`"),
        ("id,integrant\n", "is `integrant` meant"),
        ("integrand,expcted\n", "line 1: unknown column `expcted`; did you mean `expected`"),
        ("integrand,form,to\n", "did you mean `from`"),
        ("integrand,to,To\n", "two columns"),
        ('integrand\nt\n"exp(-t)\nt\n', "line 3: a double quote here is never closed"),
        ('{"f": "t"}\n', "the key `integrand`"),
        ('[{"integrand": "t"},\n{"integ', "line 2: not valid JSON"),
    ],
)
def test_a_file_that_cannot_be_read(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("integrand;to\nt;1,500\nt", "write 1.500 or 1500"),
        ("integrand,to\nt,0,5\nt", "3 cells but the header has 2"),
        ("integrand,from\nt,(1.5)\nt", "write 1.5 or -1.5"),
        ("integrand,to\nt,N/A\nt", "leave the cell empty"),
        ("integrand,to\n,1\nt", "integrand is missing"),
        ("integrand,from\nt,#NAME?\nt", "a spreadsheet has turned"),
        ("integrand,expected\nt,2-Jan\nt", "a spreadsheet has turned"),
        ('{"integrand": "t"\n{"integrand": "t"}', "not valid JSON"),
        ('{"integrand": ["t"]}\n{"integrand": "t"}', "must be text"),
        ('{"integrand": "t", "to": 1, "to": 2}\n{"integrand": "t"}', "two columns"),
    ],
)
def test_a_bad_row_costs_that_row_alone(read, content, cause):
    bad, good = read(content)
    assert cause in bad.fault and good == Row(good.line, integrand="t")


PIECES = ["integrand", "id", "to", "t", "1", "null", "\\ud800", *",;\t\n\r\"'{}[]():#= \0\ufeff"]


@seeded
@given(
    st.sampled_from([b"", b"integrand,to\n", b'{"integrand": ', b"[{", b"\xff\xfe"]),
    st.binary(max_size=40)
    | st.lists(st.sampled_from(PIECES), max_size=25).map(lambda p: "".join(p).encode()),
)
def test_any_bytes_are_read_or_refused(read, start, rest):
    with suppress(InputError):
        assert all(row.integrand or row.fault for row in read(start + rest))


cells = st.text(st.sampled_from('ab(),;\t"\n|^ν '), max_size=8).map("x{}x".format)


@seeded
@given(st.lists(st.tuples(cells, cells), min_size=1, max_size=4), st.sampled_from(",;\t"))
def test_what_a_csv_writer_wrote_reads_back(read, records, delimiter):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows([("id", "integrand"), *records])
    assert [(row.id, row.integrand) for row in read(stream.getvalue())] == records
