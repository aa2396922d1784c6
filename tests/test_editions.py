"""The conversion of a page to notebooks, and the reader's working copy of them."""

import multiprocessing
from fractions import Fraction

import numpy as np
import pytest
from answer_check import verdict
from editions import student_edition
from nbformat.v4 import new_markdown_cell, new_notebook
from parallel_pages import worker_count
from plain_markdown import Converter, Target, Work
from working_copy import copy_missing

WORKS = {"a": Work("Lamb", "1932", ""), "b": Work("Hess and Smith", "1967", "")}


def plain(text):
    return Converter("blokh", lambda label: Target("norkin", number="4.2"), WORKS, iter([]))(text)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (2.001, "Right."),
        (Fraction(2), "Right."),
        (np.array([[2.0]]), "Right."),
        (2 + 1e-16j, "Right."),
        (2.01, "close, but not within 0.1%"),
        (-2, "the sign"),
        (200, "not a percentage"),
        (0, "10% or more"),
        (None, "Set `answer`"),
        ("2", "is text"),
        (True, "true or false"),
        ([2, 2], "holds 2 numbers"),
        ([], "holds 0 numbers"),
        ([1, [2]], "of type list"),
        ({"m": 2}, "of type dict"),
        (print, "must be a number"),
        (10**400, "must be a number"),
        (2j, "is complex"),
        (np.nan, "not finite"),
        (np.ma.masked, "not finite"),
    ],
    ids=range(20),
)
def test_a_check_answers_anything(answer, message):
    assert message in verdict(answer, 2.0, 0.1)


def student_cells(exercise, solution):
    cells = [
        new_markdown_cell(f"### Exercise 3.1: Title\n\n{exercise}"),
        new_markdown_cell(solution, metadata={"tags": ["solution"]}),
    ]
    return student_edition(new_notebook(cells=cells), "blokh").cells


def test_every_exercise_has_a_cell_to_work_in(capsys):
    assert [cell.cell_type for cell in student_cells("Prove it.", "So.")] == ["markdown", "code"]
    _, starter, check = student_cells("**Report** it,\nto 0.1%.", "**Answer:** 2.00000")
    for answer in starter.source, "", "answer = 2.001", "answer = 2.003":
        exec(f"{answer}\n{check.source}", {})
    verdicts = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert verdicts == ["Set", "Set", "Right.", "Not"]


@pytest.mark.parametrize(
    ("exercise", "solution", "cause"),
    [
        ("**Report** it.", "**Answer:** 2.00000", "ends with a tolerance"),
        ("**Report** it, to 1%.", "So.", r"an \*\*Answer"),
        ("**Report** it, to 0.1%.", "**Answer:** 2.00", "too few digits"),
    ],
)
def test_a_check_that_could_mislead_is_refused(exercise, solution, cause):
    with pytest.raises(ValueError, match=f"blokh: .*{cause}"):
        student_cells(exercise, solution)


def test_roles_become_links():
    assert plain("{eq}`m` {func}`~hydrolib.impact`") == "[(4.2)](norkin.ipynb) `impact`"
    assert plain("{cite:t}`a`") == "[Lamb (1932)](bibliography.ipynb)"
    assert plain("{cite:p}`a,b`").replace("(bibliography.ipynb)", "") == (
        "([Lamb, 1932]; [Hess and Smith, 1967])"
    )


@pytest.mark.parametrize(
    "text", [":::{note}\nA\n:::", "````{note}\nA\n````", "  ```{note}", "{doc}`a`", "{cite:p}`c`"]
)
def test_unknown_markup_is_refused_by_page(text):
    with pytest.raises(ValueError, match="^blokh: "):
        plain(text)


def test_a_working_copy_is_never_overwritten(tmp_path):
    published, working = tmp_path / "published", tmp_path / "working"
    (published / "data").mkdir(parents=True)
    for name in "a.ipynb", "data/b.csv", "all.zip":
        (published / name).write_text("as built")
    assert copy_missing(published, working) == [working / "a.ipynb", working / "data/b.csv"]
    (working / "a.ipynb").write_text("edited")
    (working / "data/b.csv").unlink()
    assert copy_missing(published, working) == [working / "data/b.csv"]
    assert (working / "a.ipynb").read_text() == "edited"


def test_the_build_is_serial_where_there_is_no_fork(monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    assert worker_count() == 1
