"""The stages stay apart, and SymPy's integrators stay out."""

import ast
from pathlib import Path

import pytest

import defint

PACKAGE = Path(defint.__file__).parent
STAGES = ("rewrite", "integrate", "reduce")
PEERS = {"hyperexpand", "meijerint", "meijerint_definite", "laplace_transform", "mellin_transform", "doit"}


def nodes(folder):
    for path in sorted((PACKAGE / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield path, node


def imports(folder):
    for _, node in nodes(folder):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("folder", [*STAGES, "algebra", "asymptotics", "contiguity", "numeric"])
def test_only_the_driver_joins_stages(folder):
    others = tuple(f"defint.{name}." for name in (*STAGES, "driver") if name != folder)
    assert not [name for name in imports(folder) if name.startswith(others)]


@pytest.mark.parametrize("folder", [*STAGES, "driver", "asymptotics", "contiguity"])
def test_the_stages_do_not_touch_sympy(folder):
    assert not [name for name in imports(folder) if name.startswith("sympy")]


def test_no_peer_integrator_and_no_eval_is_called():
    for path, node in nodes(""):
        if isinstance(node, ast.Attribute):
            on_sympy = isinstance(node.value, ast.Name) and node.value.id in ("sp", "sympy")
            assert not (on_sympy and node.attr in PEERS | {"integrate"}), path
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("sympy"):
            assert "integrals" not in node.module and not PEERS & {alias.name for alias in node.names}, path
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            assert node.func.id not in ("eval", "exec"), path


def test_every_public_name_exists():
    assert all(hasattr(defint, name) for name in defint.__all__)
