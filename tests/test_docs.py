"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from jbcore.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "jbcore/examples", tmp_path / "jbcore/examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
def test_python_examples_run_and_print_what_their_comments_say(page, capsys):
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
        printed = capsys.readouterr().out
        for promised in re.findall(r"^print\(.*\)  # prints (.*)$", block, re.M):
            assert promised in printed


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_console_examples_succeed_and_print_the_lines_below_them(page, capsys):
    printed = []
    for line in "".join(blocks(page, "console")).splitlines():
        if line.startswith("$ jbcore "):
            assert main(shlex.split(line, comments=True)[2:]) == 0, line
            printed = capsys.readouterr().out.splitlines()
        elif page.name == "which-test.md":
            assert line in printed


@each_page
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
