"""Runs the published notebooks as a reader would: from the zip, against the installed wheel."""

import re
import subprocess
import sys
import zipfile
from math import pi
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).parents[1]
PAGES = {path.stem: path.read_text("utf-8") for path in sorted((ROOT / "chapters").glob("*.md"))}
NOTEBOOKS = [name for name, source in PAGES.items() if "kernelspec" in source]
PENCIL_ESTIMATES = [
    ("sabaneev", "A plate in ground effect", 2 / 3 / 0.001),
    ("blokh", "How large a test tank?", (45 / 64 * 5 / 6 / (0.01 * (4 / pi - 1))) ** (1 / 5)),
    ("norkin", "Designing a drop test", 0.04116),
    ("methods", "Crowd the corners", 2),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reader")
    with zipfile.ZipFile(ROOT / "_build/html/notebooks/hydrolib-notebooks.zip") as archive:
        archive.extractall(folder)
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    wheel = f"{next(folder.glob('*.whl'))}[plot,xarray]"
    install = ["install", "--quiet", "--constraint", ROOT / "constraints.txt"]
    subprocess.run([folder / "venv/bin/pip", *install, wheel, "nbclient", "ipykernel"], check=True)
    return folder


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def test_every_page_is_offered_and_chapters_have_their_numbers(folder):
    assert {path.stem for path in folder.glob("*.ipynb")} >= set(PAGES)
    assert nbformat.read(folder / "sabaneev.ipynb", 4).cells[0].source.startswith("# 2. An ellipse")


@pytest.mark.parametrize("name", PAGES)
def test_markdown_is_plain(folder, name):
    reader, student = (
        nbformat.read(folder / edition / f"{name}.ipynb", 4) for edition in ("", "student")
    )
    text = "\n".join(cell.source for cell in reader.cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{[a-z:]+\}`|```\{|^\([\w-]+\)=|\$\$ \(", text, re.M)
    assert text.count(r"\tag{") == PAGES[name].count("\n$$ (")
    assert all((folder / link).is_file() for link in re.findall(r"\]\(([\w-]+\.ipynb)\)", text))
    assert text.count("**Solution.**") == PAGES[name].count("{solution-start}")
    assert not any(
        "**Solution.**" in cell.source or "**Answer" in cell.source for cell in student.cells
    )
    assert len(tagged(student, "starter")) == PAGES[name].count("{exercise}")
    assert len(tagged(student, "check")) == PAGES[name].count("**Answer:**")
    folded = [cell for cell in student.cells if "jupyter" in cell.metadata]
    assert all(cell.source.startswith("# ") for cell in folded)


@pytest.mark.parametrize(("name", "exercise", "estimate"), PENCIL_ESTIMATES)
def test_a_check_tells_the_exact_value_from_the_estimate(folder, capsys, name, exercise, estimate):
    cells = nbformat.read(folder / "student" / f"{name}.ipynb", 4).cells
    index = next(i for i, cell in enumerate(cells) if f": {exercise}\n" in cell.source)
    exec(cells[index + 2].source, {"answer": estimate})
    assert capsys.readouterr().out.startswith("Not yet: close")


@pytest.mark.parametrize("name", [*NOTEBOOKS, "api"])
def test_notebook_runs_and_each_check_tells_right_from_wrong(folder, name):
    notebook = nbformat.read(folder / f"{name}.ipynb", 4)
    checks = iter(tagged(nbformat.read(folder / "student" / f"{name}.ipynb", 4), "check"))
    for cell in tagged(notebook, "solution"):
        if cell.source.startswith("**Answer"):
            check = next(checks).source
            trial = "\n".join([check, "answer *= 1.05", check, "answer = None", check])
            notebook.cells[notebook.cells.index(cell)] = nbformat.v4.new_code_cell(
                trial, metadata={"tags": ["trial"]}
            )
    path = folder / f"trial-{name}.ipynb"
    nbformat.write(notebook, path)
    subprocess.run([folder / "venv/bin/jupyter-execute", "--inplace", path], check=True, cwd=folder)
    executed = nbformat.read(path, 4)
    assert not [
        out
        for cell in executed.cells
        for out in cell.get("outputs", [])
        if out.get("name") == "stderr"
    ]
    for cell in tagged(executed, "trial"):
        verdicts = "".join(output.text for output in cell.outputs).splitlines()
        assert [verdict.split()[0] for verdict in verdicts] == ["Right.", "Not", "Set"]
