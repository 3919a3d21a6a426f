import csv
import json
import os
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from defint.batch import pool
from defint.batch.journal import Journal
from defint.batch.rows import Settings
from defint.cli import main

SUITE = """\
id;integrand;var;from;to;assume;expected
spelling;t*exp(-a*t);;;;a>0;(a + 1)/(a^3 + a^2)
limits;exp(-a*x^2);x;−oo;oo;a>0;sqrt(pi/a)
no-expectation;exp(-p*t)
diverges;1/t;;0;1;;diverges
own-rule;decay(2*t);;;;;0,5
wrong;exp(-2*t);;;;;1/3
converges;exp(-t);;;;;diverges
divergent;1/t;;;;;1
unsolved;exp(-t)*sin(sin(t))*gamma(t + 1)^-t
=bad;2t
too-large;9**9**9
"""
STATUSES = ["passed", "passed", "solved", "passed", "passed"]
STATUSES += ["mismatch", "mismatch", "divergent", "unsolved", "error", "error"]
RULE = '[[rule]]\nid = "decay"\nmatch = "decay(z)"\nresult = "exp(-z)"\nsource = "definition"\n'
# A worker as it is, except that certain rows make it die or hang where no time limit is checked.
FAULTY = """
import os, sys, time
sys.path[:] = sys.argv[1:]
from defint.batch import worker
judge = worker.judge
def faulty(row, *rest):
    if row.id == "dies": os._exit(9)
    if row.id == "hangs": time.sleep(600)
    return judge(row, *rest)
worker.judge, worker._GRACE_SECONDS = faulty, 0
worker.serve()
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "suite.csv").write_text(SUITE, encoding="utf-16", newline="\r\n")
    (tmp_path / "mine.toml").write_text(RULE)
    (tmp_path / "powers.csv").write_text(
        "integrand,to,expected\n" + "".join(f"t^{n},1,1/{n + 1}\n" for n in range(40))
    )
    return tmp_path


def results(folder):
    return [json.loads(line) for line in (folder / "out.jsonl").read_text().splitlines()]


def test_each_row_gets_its_status_in_order(folder, capsys):
    assert main(["batch", "suite.csv", "--rules", "mine.toml", "--jobs", "2", "--output", "out.csv"]) == 1
    rows = list(csv.DictReader((folder / "out.csv").read_text(encoding="utf-8").splitlines(keepends=True)))
    assert [row["status"] for row in rows] == STATUSES
    assert (rows[2]["value"], rows[2]["condition"]) == ("1/p", "re(p) > 0")
    assert "0.5 but 0.333" in rows[5]["detail"] and rows[9]["id"] == "'=bad"
    assert capsys.readouterr().out.startswith("11 rows: 4 passed, 1 solved, 2 mismatch")
    assert sorted(path.name for path in folder.glob("out*")) == ["out.csv"]


def test_exits_0_when_all_rows_hold(capsys):
    assert main(["batch", "powers.csv", "--format", "junit"]) == 0
    assert len(ElementTree.fromstring(capsys.readouterr().out).findall("*/testcase")) == 40


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["none.csv"], "none.csv: cannot be read"),
        (["mine.toml"], "mine.toml: found no header"),
        (["suite.csv", "--rules", "powers.csv"], "powers.csv: not valid TOML"),
        (["suite.csv", "-o", "./suite.csv"], "would overwrite"),
        (["suite.csv", "-o", "none/out.csv"], "no folder"),
        (["suite.csv", "-o", "out.xlsx"], "--format"),
        (["suite.csv", "--jobs", "0"], "from 1"),
    ],
)
def test_exits_2_before_any_work(folder, capsys, arguments, message):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert main(["batch", *arguments]) == 2 and message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_dead_or_hanging_worker_costs_that_row_alone(folder, monkeypatch):
    monkeypatch.setattr(pool, "_START", FAULTY)
    (folder / "suite.csv").write_text("id,integrand\ndies,t\nhangs,t\nfine,exp(-t)\n")
    assert main(["batch", "suite.csv", "--timeout", "2", "-o", "out.jsonl"]) == 1
    assert [row["status"] for row in results(folder)] == ["crashed", "timeout", "solved"]


def test_resumes_after_ctrl_c_and_redoes_only_what_changed(folder, monkeypatch, capsys):
    filed, put = [], Journal.put

    def interrupting(journal, row, result):
        put(journal, row, result)
        filed.append(row.integrand)
        if len(filed) == 10:
            raise KeyboardInterrupt

    monkeypatch.setattr(Journal, "put", interrupting)
    (folder / "out.jsonl").write_text("the last report")
    assert main(["batch", "powers.csv", "-o", "out.jsonl"]) == 130
    assert "10 of 40 rows are saved" in capsys.readouterr().err
    assert (folder / "out.jsonl").read_text() == "the last report"

    (folder / "powers.csv").write_text((folder / "powers.csv").read_text().replace("t^0,1,1/1", "\nt^0,1,2"))
    assert main(["batch", "powers.csv", "-o", "out.jsonl"]) == 1
    assert sorted(filed) == sorted(["t^0", *(f"t^{n}" for n in range(40))])
    assert [row["status"] for row in results(folder)] == ["mismatch"] + ["passed"] * 39


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_resumes_after_being_killed(folder, capsys):
    script = """
import os, signal
from defint.batch.journal import Journal
from defint.cli import main
put = Journal.put
def fatal(journal, row, result):
    put(journal, row, result)
    if row.integrand == "t^6": os.kill(os.getpid(), signal.SIGKILL)
Journal.put = fatal
main(["batch", "powers.csv", "-o", "out.jsonl"])
"""
    killed = subprocess.run([sys.executable, "-c", script], env={**os.environ, "TMPDIR": str(folder)})
    assert killed.returncode == -signal.SIGKILL
    assert main(["batch", "powers.csv", "-o", "out.jsonl"]) == 0
    assert "7 of 40 rows are done already" in capsys.readouterr().err and len(results(folder)) == 40


def test_two_runs_do_not_share_an_output(folder, capsys):
    other_run = Journal(folder / "out.csv.partial", Settings(1))
    assert main(["batch", "powers.csv", "-o", "out.csv"]) == 2
    assert "another run" in capsys.readouterr().err
    other_run.close()


def test_on_a_dask_cluster(folder):
    distributed = pytest.importorskip("distributed")
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    }
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        arguments = ["--rules", "mine.toml", "--scheduler", cluster.scheduler_address, "-o", "out.jsonl"]
        assert main(["batch", "suite.csv", *arguments]) == 1
    assert [row["status"] for row in results(folder)] == STATUSES
