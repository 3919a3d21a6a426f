import csv
import io
import json
from xml.etree import ElementTree

import pytest

from defint.batch.reports import WRITERS, Summary
from defint.batch.rows import Result, Row

AWKWARD = ["=1+1", "+1", "-t", "@SUM(A1)", "\t=1", " =1", "\r=1", "a;=1+1", '<b a="&">]]>', "\x1b[2J\0", "ν"]


def written(format, text):
    outcomes = [(Row(2, *[text] * 7), Result("mismatch", text, text, text)), (Row(3), Result("passed"))]
    summary, stream = Summary(text), io.StringIO()
    for _, result in outcomes:
        summary.add(result)
    WRITERS[format](outcomes, summary, stream)
    return stream.getvalue()


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("text", AWKWARD)
def test_no_cell_of_the_csv_is_a_formula(text, delimiter):
    cells = [
        cell for row in csv.reader(io.StringIO(written("csv", text)), delimiter=delimiter) for cell in row
    ]
    assert cells and not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)


@pytest.mark.parametrize("text", AWKWARD)
def test_the_xml_is_well_formed_and_keeps_the_text(text):
    suite = ElementTree.fromstring(written("junit", text)).find("testsuite")
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == ("2", "1", "0")
    failed, passed = suite
    assert len(passed) == 0 and failed.find("failure").get("type") == "mismatch"
    assert failed.get("name") == text or not text.isprintable()


@pytest.mark.parametrize("text", AWKWARD)
def test_json_keeps_the_text_and_the_terminal_gets_no_control_codes(text):
    assert json.loads(written("jsonl", text).splitlines()[0])["integrand"] == text
    assert not set(written("text", text)) & set("\x1b\r\0")
