"""Builds a small book with this book's settings, to see what runs, fails and is published."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from book_pages import ROOT
from environments import install, new_environment
from local_server import served
from parallel_pages import worker_count

FRONT_MATTER = re.match(r"---\n.*?\n---\n", (ROOT / "chapters/index.md").read_text("utf-8"), re.S)
TEXTS = [f"text{number}" for number in range(4)]  # Sphinx reads fewer than six pages serially
PARENT = "import os; print('parent', os.getppid())"


def write_notebook(book, name, code, text=""):
    body = f"# {name}\n\n{text}\n\n```{{code-cell}} ipython3\n{code}\n```\n"
    (book / "chapters" / f"{name}.md").write_text(FRONT_MATTER[0] + body, "utf-8")


def build(book, *options, repository=""):
    command = [Path(sys.executable).with_name("jupyter-book"), "build", ".", *options]
    flags = ["--warningiserror", "--nitpick", "--keep-going"]
    environment = os.environ | {"GITHUB_REPOSITORY": repository}
    done = subprocess.run(
        [*command, *flags], cwd=book, capture_output=True, text=True, env=environment
    )
    return done.returncode, done.stdout + done.stderr


def executed(log):
    return set(re.findall(r"(\w+)\.md: Executed notebook", log))


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    book = tmp_path_factory.mktemp("project") / "book"
    for folder in ".ci", "_ext", "_static", "hydrolib", "chapters/data":
        shutil.copytree(ROOT / folder, book / folder)
    for file in "_config.yml", "pyproject.toml", "README.md", "chapters/references.bib":
        shutil.copy(ROOT / file, book / file)
    for name in TEXTS:
        (book / "chapters" / f"{name}.md").write_text(f"({name})=\n# {name}\n")
    files = "".join(f"- file: chapters/{name}\n" for name in ["edited", *TEXTS])
    (book / "_toc.yml").write_text(f"format: jb-book\nroot: chapters/index\nchapters:\n{files}")
    write_notebook(book, "index", PARENT)
    return book


@pytest.mark.parametrize(
    ("code", "text", "cause"),
    [
        ("1 / 0", "", "ZeroDivisionError"),
        ("import warnings; warnings.warn('inaccurate')", "", "stderr was found"),
        (":tags: [remove-cell]\n\nassert 1 > 2", "", "AssertionError"),
        ("1", "See [B\u00a09.9].", "undefined label: 'b-9-9'"),
        ("1", "{ref}`nowhere`", "undefined label: 'nowhere'"),
        ("1", ":::{note}\nRaw in a notebook.\n:::", "edited: no plain form is known for :::"),
    ],
    ids=["error", "warning", "assertion", "tag", "reference", "fence"],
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


def test_a_removed_cell_runs_in_its_turn_and_is_not_published(book):
    cell = "```{code-cell} ipython3\n:tags: [remove-cell]\n\nunseen = 6 * 7\n```"
    write_notebook(book, "edited", "1", cell + "\n\nIt is {eval}`unseen`.")
    assert build(book)[0] == 0
    notebook = (book / "_build/html/notebooks/edited.ipynb").read_text("utf-8")
    assert "It is 42." in notebook
    assert "unseen" not in notebook + (book / "_build/html/chapters/edited.html").read_text("utf-8")


def test_a_line_that_is_printed_in_pieces_stays_one_line(book):
    write_notebook(book, "edited", "print('one', end=' ', flush=True)\nprint('line')")
    assert build(book)[0] == 0
    assert "one line" in (book / "_build/html/chapters/edited.html").read_text("utf-8")


def test_the_print_edition_keeps_the_links_to_exercises(book):
    exercise = "```{exercise} Title\n:label: ex-one\n\nProve it.\n```"
    write_notebook(book, "edited", "1", exercise)
    (book / "chapters/text0.md").write_text("(text0)=\n# text0\n\nSee {ref}`ex-one`.\n")
    assert build(book)[0] == 0  # which numbers the exercises
    status, log = build(book, "--builder", "latex", "--all")
    assert status == 0, log
    latex = (book / "_build/latex/book.tex").read_text("utf-8")
    [label] = re.findall(r"\\hyperref\[(.*?)\]\{Exercise", latex)
    assert rf"\label{{{label}}}" in latex
    (book / "chapters/text0.md").write_text("(text0)=\n# text0\n")


@pytest.fixture(scope="module")
def branch(book):
    """The branch of notebooks, as the workflow would build and push it."""
    code = "import hydrolib\nprint(len(hydrolib.read_section('data/foil.dat').outline) > 3)"
    write_notebook(book, "edited", code, "## Section\n\nSee {ref}`text0`.")
    status, log = build(book, repository="Some-One/book")
    assert status == 0, log
    script = """
        git init --quiet --bare ../origin.git && git init --quiet
        git remote add origin ../origin.git
        git -c user.name=test -c user.email=test@example.invalid commit -qm Start --allow-empty
        bash .ci/push-notebooks && bash .ci/push-notebooks
        git clone --quiet --branch notebooks ../origin.git ../branch
    """
    subprocess.run(["bash", "-ec", script], cwd=book, check=True)
    return book.parent / "branch"


def test_the_buttons_lead_to_the_branch_and_need_an_address(book, branch, browser):
    html = book / "_build/html/chapters/edited.html"
    assert re.findall(r'href="(https://(?:colab|mybinder)[^"]*)', html.read_text("utf-8")) == [
        "https://colab.research.google.com/github/Some-One/book/blob/notebooks/edited.ipynb",
        "https://mybinder.org/v2/gh/Some-One/book/notebooks?urlpath=lab/tree/edited.ipynb",
    ]
    phone = browser.new_page(viewport={"width": 360, "height": 800})
    phone.goto(html.as_uri())
    assert phone.evaluate("document.documentElement.scrollWidth <= innerWidth")
    _, setup, text, _ = nbformat.read(branch / "edited.ipynb", 4).cells
    assert "(https://some-one.github.io/book/chapters/text0.html#text0)" in text.source
    assert setup.source.startswith("# @title ") and setup.metadata.cellView == "form"

    assert build(book)[0] == 0
    assert not re.search("colab|binder", html.read_text("utf-8"), re.I)
    assert not (book / "_build/launch").exists()


def run_code(python, notebook, folder, old="", new=""):
    cells = nbformat.read(notebook, 4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code").replace(old, new)
    return subprocess.run([python, "-c", code], cwd=folder, capture_output=True, text=True)


def test_a_lone_notebook_gets_what_it_lacks_or_says_how(book, branch, tmp_path):
    python = new_environment(tmp_path / "venv")
    downloaded = run_code(python, book / "_build/html/notebooks/edited.ipynb", tmp_path)
    assert "needs hydrolib" in downloaded.stderr and "%pip install" in downloaded.stderr
    with served(branch) as address:
        github = "https://raw.githubusercontent.com/Some-One/book/notebooks/"
        assert github in (branch / "edited.ipynb").read_text("utf-8")
        on_colab = run_code(python, branch / "edited.ipynb", tmp_path, github, address)
    assert on_colab.stdout.endswith("True\n"), on_colab.stderr


def test_binders_requirements_can_be_met(branch):
    assert (branch / "runtime.txt").read_text("utf-8").startswith("python-3.")
    install(sys.executable, "--dry-run", "--requirement", "requirements.txt", cwd=branch)
