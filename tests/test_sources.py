"""The book's own files: a chapter survives JupyterLab, examples run, and the version is one."""

import doctest
import importlib
import pkgutil
from pathlib import Path

import jupytext
import pytest
import yaml
from myst_nb.core.read import read_myst_markdown_notebook
from nbformat.v4 import new_output

import hydrolib

ROOT = Path(__file__).parents[1]
NOTEBOOKS = [
    path for path in sorted(ROOT.glob("chapters/*.md")) if "kernelspec" in path.read_text("utf-8")
]


def as_the_build_reads(text):
    notebook = read_myst_markdown_notebook(text)
    cells = [(cell.cell_type, cell.source.strip(), cell.metadata) for cell in notebook.cells]
    return notebook.metadata.get("mystnb"), notebook.metadata.kernelspec, cells


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_saving_in_jupyterlab_keeps_a_chapter_buildable(path, tmp_path):
    # JupyterLab opens and saves through Jupytext, and adds these things when the page is run.
    notebook = jupytext.read(path)
    notebook.metadata["language_info"] = {"name": "python"}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [new_output("stream", text="1")], 1
        else:
            cell.metadata["user_expressions"] = [{"expression": "1", "result": {"status": "ok"}}]
    saved = tmp_path / path.name
    jupytext.write(notebook, saved, fmt="md:myst")
    before, after = (as_the_build_reads(file.read_text("utf-8")) for file in (path, saved))
    assert after == before and after[0] == {"execution_mode": "inline"}


def test_examples_run_when_pasted():
    runner = doctest.DocTestRunner()
    for module in pkgutil.walk_packages(hydrolib.__path__, "hydrolib."):
        for example in doctest.DocTestFinder().find(importlib.import_module(module.name), globs={}):
            runner.run(example)
    assert runner.tries > 30 and runner.failures == 0


def test_the_citation_has_the_packages_version_and_the_books_title():
    citation, book = (
        yaml.safe_load((ROOT / name).read_text("utf-8")) for name in ("CITATION.cff", "_config.yml")
    )
    assert (citation["version"], citation["title"]) == (hydrolib.__version__, book["title"])
