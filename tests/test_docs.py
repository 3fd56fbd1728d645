"""Runs every code sample of the README and the manual, a page at a time, in an empty folder.

``python`` blocks are executed, ``pycon`` blocks are doctests, and in ``console`` blocks each
``$ fuzzytp`` or ``$ fuzzynum`` line is run and must print the lines under it (``...`` stands for
anything). A block whose fence ends in ``title="NAME"`` is also saved as that file.
"""

import doctest
import importlib
import inspect
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

import fuzzynum as fn
import fuzzytp as ft
from tests.released.surface import NAMESPACES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(\S+)")?\n(.*?)^```$', re.DOTALL | re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_doctest(text, namespace, page):
    test = doctest.DocTestParser().get_doctest(text, namespace, page.name, str(page), 0)
    report = []
    result = doctest.DocTestRunner(optionflags=FLAGS).run(
        test, out=report.append, clear_globs=False
    )
    assert not result.failed, "".join(report)
    namespace.update(test.globs)


def run_console(text):
    for exchange in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, expected = exchange.partition("\n")
        program, *arguments = shlex.split(command, comments=True)
        assert program in ("fuzzynum", "fuzzytp"), f"put {command!r} in an sh block"
        main = importlib.import_module(f"{program}.cli").main
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        if expected.strip():
            assert doctest.OutputChecker().check_output(expected, result.output, FLAGS), (
                f"{command}\n{result.output}"
            )
        else:
            assert result.exit_code == 0, f"{command}\n{result.output}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_samples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "manual"}
    for language, file_name, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file_name:
            Path(file_name).write_text(text, encoding="utf-8")
        if language == "python":
            exec(compile(text, page.name, "exec"), namespace)
        elif language == "pycon":
            run_doctest(text, namespace, page)
        elif language == "console":
            run_console(text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_navigation_lists_every_page():
    docs = ROOT / "docs"
    listed = re.findall(r'"(\S+\.md)"', (docs / "zensical.toml").read_text(encoding="utf-8"))
    assert sorted(docs / each for each in listed) == PAGES[1:]


@pytest.mark.parametrize("namespace", NAMESPACES)
def test_the_examples_in_docstrings_run(namespace, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module, shared = importlib.import_module(namespace), {"fn": fn, "ft": ft}
    for name in module.__all__:
        run_doctest(inspect.getdoc(getattr(module, name)) or "", shared, Path(name))
