"""Run the examples of the README and the docs.

A `pycon` block is a doctest, with one namespace a page. In a `console` block, each `$ defint ...` runs and
must print what follows it; `$ cat FILE` and `$ echo $?` work too, and `...` stands for any text. A block
after `<!-- file: NAME -->` is saved under that name, and one after `<!-- not run -->` is skipped.
"""

import doctest
import io
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from defint.cli import main

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- (?P<note>[^\n]*?) -->\s*?\n)?```(?P<kind>\w*)\n(?P<body>.*?)^```", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_page(text, name):
    """What went wrong, one entry an example."""
    faults, namespace = [], {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        note, line = block["note"] or "", text.count("\n", 0, block.start("body"))
        if note.startswith("file: "):
            path = Path(note.removeprefix("file: "))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(block["body"], encoding="utf-8")
        elif note != "not run" and block["kind"] == "pycon":
            test = doctest.DocTestParser().get_doctest(block["body"], namespace, name, name, line)
            doctest.DocTestRunner(verbose=False, optionflags=FLAGS).run(
                test, out=faults.append, clear_globs=False
            )
            namespace = test.globs
        elif note != "not run" and block["kind"] == "console":
            faults += [f"{name}, block at line {line}: {fault}" for fault in run_console(block["body"])]
    return faults


def run_console(body):
    status = 0
    for example in re.split(r"^\$ ", re.sub(r"\\\n", " ", body), flags=re.M)[1:]:
        command, _, wanted = example.partition("\n")
        program, *arguments = shlex.split(command, comments=True)
        output = io.StringIO()
        with redirect_stdout(output), redirect_stderr(output):
            if program == "defint":
                status = main(arguments)
            elif program == "cat":
                print(Path(*arguments).read_text(encoding="utf-8"))
            else:
                assert command == "echo $?", f"cannot run `{command}`; put <!-- not run --> above its block"
                print(status)
        if not doctest.OutputChecker().check_output(wanted, output.getvalue(), FLAGS):
            yield f"$ {command}\nexpected:\n{wanted}got:\n{output.getvalue()}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    faults = run_page(page.read_text(encoding="utf-8"), page.name)
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_a_wrong_example_is_caught():
    wrong = "```pycon\n>>> 1 + 1\n3\n```\n\n```console\n$ defint --version\nsomething else\n```\n"
    assert len(run_page(wrong, "page")) == 2
    assert len(run_page("<!-- not run -->\n" + wrong, "page")) == 1
