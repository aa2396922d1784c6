"""Builds a small book with this book's settings, to see what is re-run and what fails."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from parallel_pages import worker_count

ROOT = Path(__file__).parents[1]
FRONT_MATTER = re.match(r"---\n.*?\n---\n", (ROOT / "chapters/index.md").read_text("utf-8"), re.S)
TEXTS = [f"text{number}" for number in range(4)]  # Sphinx reads fewer than six pages serially
PARENT = "import os; print('parent', os.getppid())"


def write_notebook(book, name, code, text=""):
    body = f"# {name}\n\n{text}\n\n```{{code-cell}} ipython3\n{code}\n```\n"
    (book / "chapters" / f"{name}.md").write_text(FRONT_MATTER[0] + body, "utf-8")


def build(book, *options):
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ".", *options]
    flags = ["--warningiserror", "--nitpick", "--keep-going"]
    done = subprocess.run([*command, *flags], cwd=book, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def executed(log):
    return set(re.findall(r"(\w+)\.md: Executed notebook", log))


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    book = tmp_path_factory.mktemp("book")
    for folder in "_ext", "hydrolib", "chapters/data":
        shutil.copytree(ROOT / folder, book / folder)
    for file in "_config.yml", "pyproject.toml", "README.md", "chapters/references.bib":
        shutil.copy(ROOT / file, book / file)
    for name in TEXTS:
        (book / "chapters" / f"{name}.md").write_text(f"# {name}\n")
    files = "".join(f"- file: chapters/{name}\n" for name in ["edited", *TEXTS])
    (book / "_toc.yml").write_text(f"format: jb-book\nroot: chapters/index\nchapters:\n{files}")
    write_notebook(book, "index", PARENT)
    return book


@pytest.mark.parametrize(
    ("code", "text", "cause"),
    [
        ("1 / 0", "", "ZeroDivisionError"),
        ("import warnings; warnings.warn('inaccurate')", "", "stderr was found"),
        ("1", "{ref}`nowhere`", "undefined label: 'nowhere'"),
        ("1", ":::{note}\nRaw in a notebook.\n:::", "edited: no plain form is known for :::"),
    ],
    ids=["error", "warning", "reference", "fence"],
)
def test_a_fault_fails_the_build(book, code, text, cause):
    write_notebook(book, "edited", code, text)
    status, log = build(book, "--all")
    assert status != 0 and cause in log


def test_pages_run_in_parallel_and_a_draft_runs_only_what_changed(book):
    write_notebook(book, "edited", PARENT)
    status, log = build(book, "--all")
    assert status == 0 and executed(log) == {"index", "edited"}
    pages = [book / f"_build/html/chapters/{name}.html" for name in ("index", "edited")]
    parents = {re.search(r"parent (\d+)", page.read_text("utf-8"))[1] for page in pages}
    assert len(parents) == min(worker_count(), 2)

    write_notebook(book, "edited", "1 / 0")
    assert build(book)[0] != 0
    write_notebook(book, "edited", "1", "A new sentence.")
    status, log = build(book)
    assert status == 0 and executed(log) == {"edited"}
    for path in pages[1], book / "_build/html/notebooks/edited.ipynb":
        assert "A new sentence." in path.read_text("utf-8")
