"""`help()` describes every public name as SciPy's does, and the examples in docstrings run."""

import doctest
import importlib
import inspect
import re
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

import jbcore

PACKAGE = Path(jbcore.__file__).parent
WHOLE_MODULES = ("jbcore", "jbcore.analysis", "jbcore.explore", "jbcore.figures.explore")
SINGLE_NAMES = (
    "jbcore.data.DataError",
    "jbcore.data.Description",
    "jbcore.data.Message",
    "jbcore.data.ReadOptions",
    "jbcore.data.Sample",
    "jbcore.data.Table",
    "jbcore.data.read_table",
    "jbcore.data.read_text",
    "jbcore.figures.observed.null_figure",
    "jbcore.figures.sample.histogram_figure",
    "jbcore.figures.sample.qq_figure",
    "jbcore.report.document.html_report",
    "jbcore.report.results.results_csv",
    "jbcore.report.sentences.paper_sentence",
)
PUBLIC = [
    *(f"{m}.{name}" for m in WHOLE_MODULES for name in importlib.import_module(m).__all__),
    *SINGLE_NAMES,
]
MODULES_WITH_EXAMPLES = [
    ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for file in sorted(PACKAGE.rglob("*.py"))
    if ">>> " in file.read_text("utf-8")
]


def sections(thing):
    """The text under each underlined heading of a docstring."""
    _, *parts = re.split(r"^(\w+)\n-{3,}\n", inspect.cleandoc(thing.__doc__ or ""), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described_names(section):
    """The names on a section's unindented lines that have a description beneath."""
    return {
        name for line in re.findall(r"^(\S.*)\n +\S", section, re.M) for name in line.split(", ")
    }


def own_public_fields(cls):
    inherited = {f.name for base in cls.__bases__ if is_dataclass(base) for f in fields(base)}
    names = {f.name for f in fields(cls)} if is_dataclass(cls) else set()
    return {name for name in names - inherited if not name.startswith("_")}


@pytest.mark.parametrize("path", PUBLIC)
def test_a_public_name_has_its_sections(path):
    module, _, name = path.rpartition(".")
    thing = getattr(importlib.import_module(module), name)
    found = sections(thing)
    if not inspect.isclass(thing):
        parameters = set(inspect.signature(thing).parameters)
        assert described_names(found.get("Parameters", "")) == parameters
        assert described_names(found["Returns"])
        assert f"{name}(" in found["Examples"]
    elif issubclass(thing, Exception):
        assert thing.__doc__
    else:
        assert own_public_fields(thing) <= described_names(found["Attributes"])


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_examples_run_as_a_reader_would_paste_them(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(verbose=False)
    for docstring in doctest.DocTestFinder().find(importlib.import_module(module), globs={}):
        runner.run(docstring)
    assert (runner.failures, runner.tries > 0) == (0, True)
