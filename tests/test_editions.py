"""The conversion of a page to notebooks, and the reader's working copy of them."""

import multiprocessing
import re
import sys
from fractions import Fraction

import numpy as np
import pytest
from answer_check import _verdict, seal
from editions import reader_edition, student_edition
from hosting import Repository, repository
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from notebook_setup import _set_up
from parallel_pages import worker_count
from plain_markdown import Converter, Target, Work
from working_copy import copy_missing

WORKS = {
    key: Work(authors, year, "", Target("bibliography", key, "id1"))
    for key, authors, year in [("a", "Lamb", "1932"), ("b", "Hess and Smith", "1967")]
}


def converter(page="blokh", site=""):
    def target(label):
        return Target("norkin", label, label, number="4.2")

    return Converter(page, target, WORKS, iter([]), site)


plain = converter()


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (2.001, "Right. x = 2.001 "),
        (Fraction(2), "Right."),
        (np.array([[2.0]]), "Right."),
        (2 + 1e-16j, "Right."),
        (2.01, "x = 2.01 is close, but not within 0.1%"),
        (-2, "x = -2 has the right size, but the wrong sign"),
        (200, "not a percentage"),
        (2000, "the density"),
        (2050, "the density"),
        (0.002, "the units"),
        (0, "x = 0 is 10% or more"),
        (None, "Set `x`"),
        ("2", "is the text '2'"),
        (True, "is True"),
        ([2, 2], "holds 2 numbers"),
        ([], "holds 0 numbers"),
        ([1, [2]], "of type list"),
        ({"m": 2}, "of type dict"),
        (print, "must be a number"),
        (10**400, "must be a number"),
        (2j, "is complex"),
        (np.nan, "is nan"),
        (np.ma.masked, "inside the body"),
    ],
    ids=range(23),
)
def test_a_check_answers_anything(answer, message):
    assert message in _verdict("x", answer, seal(2.0), 0.1)


def student_cells(exercise, solution):
    cells = [
        new_markdown_cell(f"### Exercise 3.1: Title\n\n{exercise}"),
        new_markdown_cell(solution, metadata={"tags": ["solution"]}),
    ]
    return student_edition(cells, "blokh")


def test_every_exercise_has_a_cell_to_work_in(capsys):
    assert [cell.cell_type for cell in student_cells("Prove it.", "So.")] == ["markdown", "code"]
    _, starter, check = student_cells("**Report** it,\nto 0.1%.", "**Answer:** 2.00000")
    for answer in starter.source, "answer_3_2 = 2", "answer_3_1 = 2.001", "answer_3_1 = 2.003":
        exec(f"{answer}\n{check.source}", {})
    verdicts = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert verdicts == ["Set", "Set", "Right.", "Not"]


def test_a_check_does_not_show_the_answer():
    *_, check = student_cells("**Report** it, to 0.1%.", "**Answer:** 672.252")
    assert "672" not in check.source


def test_a_label_begins_a_cell_and_assertions_are_left_out():
    cells = [
        new_markdown_cell("(part)=\n## Part\n\n$$\na\n$$\n\nSo\n\n$$\nb\n$$ (law)\n\nholds."),
        new_code_cell("h = 1.5", metadata={"tags": ["parameters"]}),
        new_code_cell("assert h == 1.5", metadata={"tags": ["build-only"]}),
    ]
    part, law, parameters = reader_edition(new_notebook(cells=cells), plain)
    assert (part.id, part.source) == ("part", "## Part\n\n$$\na\n$$\n\nSo")
    assert (law.id, law.source) == ("equation-law", "$$\nb\n\\tag{4.2}\n$$\n\nholds.")
    assert parameters.metadata.tags == ["parameters"]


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
    assert (
        plain("{eq}`m` {func}`~hydrolib.impact`")
        == "[(4.2)](norkin.ipynb#cell-id=equation-m) `impact`"
    )
    assert plain("{cite:t}`a`") == "[Lamb (1932)](bibliography.ipynb#cell-id=a)"
    assert re.sub(r"\(bibliography.*?\)", "", plain("{cite:p}`a,b`")) == (
        "([Lamb, 1932]; [Hess and Smith, 1967])"
    )
    assert converter("equations/blokh")("{eq}`m`") == "[(4.2)](../norkin.ipynb#cell-id=equation-m)"
    assert converter(site="S/")("{eq}`m`") == "[(4.2)](S/chapters/norkin.html#equation-m)"


def test_each_number_of_a_papers_tag_becomes_a_link():
    text = plain("[S\u00a03a], [H\u00a02.17–2.21,\n4.1] and [S\u00a0§4]")
    assert re.findall(r"\[([^][]*)\]\(norkin.ipynb#cell-id=(.*?)\)", text) == [
        ("S\u00a03a", "s-3a"),
        ("H\u00a02.17", "h-2-17"),
        ("2.21", "h-2-21"),
        ("4.1", "h-4-1"),
    ]
    assert plain("### [S\u00a03] Title") == "### [S\u00a03] Title"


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


def test_the_build_is_serial_on_macos(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    assert worker_count() == 1


def test_the_first_cell_writes_only_the_data_that_is_missing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    _set_up([], "", "", {"a.csv": "as built"})
    (tmp_path / "data/a.csv").write_text("edited")
    _set_up([], "", "", {"a.csv": "as built", "b.csv": "new"})
    assert [path.read_text() for path in sorted(tmp_path.glob("data/*"))] == ["edited", "new"]


def test_the_address_of_the_site(monkeypatch):
    assert Repository("Some-One", "Book").site == "https://some-one.github.io/Book/"
    assert Repository("Some-One", "some-one.github.io").site == "https://some-one.github.io/"
    monkeypatch.setenv("GITHUB_REPOSITORY", 'a/b"><script>')
    with pytest.raises(ValueError, match="owner/name"):
        repository()
