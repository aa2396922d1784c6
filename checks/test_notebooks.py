"""Runs the published notebooks as a student would: against the wheel, with other parameters."""

import ast
import os
import re
import subprocess
import zipfile
from math import pi
from random import Random

import nbformat
import pytest
from book_pages import BUILD, NOTEBOOKS, PAGES, ROOT
from changed_parameters import with_changed_parameters
from environments import install, new_environment

SEED = os.environ.get("SEED", "1")
PENCIL_ESTIMATES = [
    ("sabaneev", "ex-sabaneev-plate", 2 / 3 / 0.001),
    ("blokh", "ex-blokh-vessel", (45 / 64 * 5 / 6 / (0.01 * (4 / pi - 1))) ** (1 / 5)),
    ("norkin", "ex-norkin-tank", 0.04116),
    ("methods", "ex-methods-crowding", 2),
]


def unpacked(name, folder):
    with zipfile.ZipFile(BUILD / "html" / "notebooks" / name) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return unpacked("hydrolib-notebooks.zip", tmp_path_factory.mktemp("reader"))


@pytest.fixture(scope="module")
def python(folder, tmp_path_factory):
    python = new_environment(tmp_path_factory.mktemp("venv"))
    install(python, f"{next(folder.glob('*.whl'))}[notebooks]", "nbclient", "ipykernel")
    return python


def read(folder, name):
    return nbformat.read(folder / f"{name}.ipynb", 4)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def printed(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return [output.get("text") or output.data.get("text/plain") for output in outputs]


def answer_name(check):
    return re.search(r'globals\(\)\.get\("(\w+)"\)', check.source)[1]


def test_every_page_is_offered_and_chapters_have_their_numbers(folder):
    assert all((folder / f"{name}.ipynb").is_file() for name in PAGES)
    assert read(folder, "sabaneev").cells[0].source.startswith("# 2. Sabaneev")


def test_the_student_zip_is_complete_and_has_no_solution(tmp_path):
    student = unpacked("hydrolib-student-notebooks.zip", tmp_path)
    assert len(list(student.glob("*.whl"))) == 1
    assert sorted(os.listdir(student / "data")) == sorted(os.listdir(ROOT / "chapters" / "data"))
    paths = list(student.rglob("*.ipynb"))
    assert len(paths) == len(PAGES)
    for path in paths:
        assert "(student edition)" in nbformat.read(path, 4).cells[0].source
        assert not re.search(r"\*\*(Solution\.|Answer:)\*\*", path.read_text("utf-8"))


@pytest.mark.parametrize("name", PAGES)
def test_markdown_is_plain(folder, name):
    reader, student = read(folder, name), read(folder / "student", name)
    text = "\n".join(cell.source for cell in reader.cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{[a-z:]+\}`|```\{|^\([\w-]+\)=|\$\$ \(", text, re.M)
    assert text.count(r"\tag{") == PAGES[name].count("\n$$ (")
    assert text.count("**Solution.**") == PAGES[name].count("{solution-start}")
    assert len(tagged(student, "starter")) == PAGES[name].count("{exercise}")
    names = {answer_name(check) for check in tagged(student, "check")}
    assert len(names) == PAGES[name].count("**Answer:**")
    folded = [cell for cell in student.cells if "jupyter" in cell.metadata]
    assert all(cell.source.startswith("# ") for cell in folded)


@pytest.mark.parametrize("edition", ["", "student"])
def test_each_link_leads_to_a_cell(folder, edition):
    notebooks = {folder / edition / f"{name}.ipynb": read(folder / edition, name) for name in PAGES}
    cells = {(path, cell.id): cell for path, book in notebooks.items() for cell in book.cells}
    links = {
        ((path.parent / address).resolve(), fragment.removeprefix("#cell-id="))
        for (path, _), cell in cells.items()
        for address, fragment in re.findall(r"\]\(([\w./-]+\.ipynb)([^)]*)\)", cell.source)
    }
    assert links and not links - cells.keys()


@pytest.mark.parametrize("edition", ["", "student"])
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_parameters_are_published_and_assertions_are_not(folder, edition, name):
    notebook = read(folder / edition, name)
    assert len(tagged(notebook, "parameters")) == PAGES[name].count("tags: [parameters]")
    for cell in notebook.cells:
        if cell.cell_type == "code":
            assert ast.Assert not in map(type, ast.walk(ast.parse(cell.source)))


@pytest.mark.parametrize(("name", "exercise", "estimate"), PENCIL_ESTIMATES)
def test_a_check_tells_the_exact_value_from_the_estimate(folder, capsys, name, exercise, estimate):
    cells = read(folder / "student", name).cells
    check = cells[[cell.id for cell in cells].index(exercise) + 2]
    exec(check.source, {answer_name(check): estimate})
    assert re.match(r"Not yet: \w+ = \S+ is close", capsys.readouterr().out)


def with_trials_of_the_checks(notebook, checks):
    """After each solution, its check: on the solution's answer, on a wrong one, and on none."""
    answers = [cell for cell in tagged(notebook, "solution") if "**Answer:**" in cell.source]
    for cell, check in zip(answers, checks, strict=True):
        name = answer_name(check)
        trial = [check.source, f"{name} *= 1.05", check.source, f"{name} = None", check.source]
        notebook.cells[notebook.cells.index(cell)] = nbformat.v4.new_code_cell(
            "\n".join(trial), metadata={"tags": ["trial"]}
        )


def run_alone(python, notebook, folder):
    """In an empty folder, with none of the variables that the Makefile sets."""
    path = folder / "alone.ipynb"
    nbformat.write(notebook, path)
    environment = {name: value for name, value in os.environ.items() if "THREADS" not in name}
    command = [python.with_name("jupyter-execute"), "--inplace", path]
    subprocess.run(command, check=True, cwd=folder, env=environment)
    return nbformat.read(path, 4)


@pytest.mark.parametrize("name", [*NOTEBOOKS, "api"])
def test_notebook_runs_alone_with_other_parameters(folder, python, tmp_path, name):
    notebook, random = read(folder, name), Random(f"{SEED} {name}")
    for cell in tagged(notebook, "parameters"):
        cell.source = with_changed_parameters(cell.source, random)
        print(cell.source)  # shown if the run fails
    with_trials_of_the_checks(notebook, tagged(read(folder / "student", name), "check"))
    executed = run_alone(python, notebook, tmp_path)

    outputs = [output for cell in executed.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert not [text for text in printed(executed) if "DOES NOT AGREE" in str(text)]
    for cell in tagged(executed, "trial"):
        verdicts = "".join(output.text for output in cell.outputs).splitlines()
        assert [verdict.split()[0] for verdict in verdicts] == ["Right.", "Not", "Set"]
    if tagged(notebook, "parameters"):
        assert set(printed(read(folder, name))) - set(printed(executed)), "no result has changed"
