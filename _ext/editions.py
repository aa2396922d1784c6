"""The reader's and the student's editions of an executed chapter."""

import inspect
import re
from copy import deepcopy
from decimal import Decimal

import answer_check
import build_only_cells
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from plain_markdown import LABEL, Converter

_SOLUTION_MARK = re.compile(r"^```\{solution-(start|end)\} ?(.*)\n(?::.*\n)*```$", re.M)
_EXERCISE = re.compile(r"^### Exercise ([\d.]+):", re.M)
_ANSWER = re.compile(r"^\*\*Answer:\*\* (\S+)", re.M)
_TOLERANCE = re.compile(r"\*\*Report\*\*.*\sto\s+([\d.]+)%\.\s*\Z", re.S)
_WORK = "# Your work goes here."

_ABOUT_PARAMETERS = (
    "You may change any value in a cell that begins with `# Parameters`, and run the whole "
    "notebook again. The cells then print your results. The numbers in the text and in the "
    "captions do not change: they belong to the book's inputs."
)
_ABOUT_SOLUTIONS = "**This edition includes the solutions to the exercises.**"
_ABOUT_STUDENTS = (
    "**This is the student edition, without solutions.** Choose *Run → Run All Cells* to see "
    "the results and figures."
)


def folded(source: str, *tags: str) -> NotebookNode:
    """A code cell of which JupyterLab shows only the first line, which must be a comment."""
    return new_code_cell(source, metadata={"tags": list(tags), "jupyter": {"source_hidden": True}})


def has_tag(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def reader_edition(executed: NotebookNode, plain: Converter) -> list[NotebookNode]:
    """Cells of plain Markdown, code and outputs, with each cell of a solution tagged as such."""
    cells, exercise = [], ""  # the number of the exercise whose solution we are in
    for cell in executed.cells:
        if has_tag(cell, build_only_cells.TAG):
            continue
        if cell.cell_type == "code":
            cells += _code_and_caption(cell, exercise, plain)
            continue
        pieces = ["", "", *_SOLUTION_MARK.split(cell.source)]
        for mark, label, text in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
            if mark == "start":
                exercise, text = plain.target(label).number, "**Solution.**\n" + text.strip()
            elif mark == "end":
                exercise = ""
            cells += _text_cells(plain(text), exercise)
    if next(plain.values, None) is not None:
        raise ValueError(
            f"{plain.page}: a computed number of the page has no place in the notebook"
        )
    return cells


def _text_cells(text: str, exercise: str) -> list[NotebookNode]:
    """A new cell for each label, with the label as its id, since a link can lead only to a cell."""
    cells, pieces = [], ["", *LABEL.split(text + "\n")]
    for label, piece in zip(pieces[::2], pieces[1::2], strict=True):
        if label or piece.strip():
            cell = new_markdown_cell(piece.strip(), metadata={"tags": _solution_tags(exercise)})
            cell.id = label or cell.id
            cells.append(cell)
    return cells


def _solution_tags(exercise: str) -> list[str]:
    return ["solution"] if exercise else []


def _answer_name(exercise: str) -> str:
    return "answer_" + exercise.replace(".", "_")


def _code_and_caption(cell: NotebookNode, exercise: str, plain: Converter) -> list[NotebookNode]:
    source, tags = cell.source, _solution_tags(exercise)
    figure = cell.metadata.get("mystnb", {}).get("figure")
    name = f"Fig. {plain.target(figure['name']).number}" if figure else ""
    if exercise:
        source = re.sub(r"\banswer\b", _answer_name(exercise), source)
    if has_tag(cell, "parameters"):
        source = f"# Parameters: change them, and run this cell and those below it.\n{source}"
        copy = new_code_cell(source, metadata={"tags": [*tags, "parameters"]})
    elif not has_tag(cell, "hide-input"):
        copy = new_code_cell(source, metadata={"tags": tags})
    elif source.startswith("# ") and not figure:
        copy = folded(source, *tags)
    else:
        copy = folded(f"# Code for {name or 'this step'}: click to unfold.\n{source}", *tags)
    copy.outputs = cell.outputs
    if not figure:
        return [copy]
    copy.id = figure["name"]
    return [copy, *_text_cells(f"**{name}.** {plain(figure['caption'])}", exercise)]


def student_edition(reader: list[NotebookNode], page: str) -> list[NotebookNode]:
    """No outputs, and in place of each solution a cell to work in, with a check if it has one."""
    cells: list[NotebookNode] = []
    solution: list[str] = []
    for cell in [*deepcopy(reader), None]:
        if cell and has_tag(cell, "solution"):
            solution.append(cell.source)
            continue
        if solution:
            *_, number, exercise = _EXERCISE.split("\n\n".join(cell.source for cell in cells))
            cells += _workspace(number, exercise, "\n".join(solution), page)
            solution = []
        if cell:
            cells.append(cell)
            if cell.cell_type == "code":
                cell.outputs = []
    return cells


def _workspace(number: str, exercise: str, solution: str, page: str) -> list[NotebookNode]:
    answer, tolerance = _ANSWER.search(solution), _TOLERANCE.search(exercise)
    if not answer and "**Report**" not in exercise:
        return [new_code_cell(_WORK, metadata={"tags": ["starter"]})]
    if not answer or not tolerance:
        raise ValueError(
            f"{page}: Exercise {number} needs both a **Report** line that ends with a tolerance, "
            "as in 'to 0.1%.', and an **Answer** line in its solution"
        )
    expected, percent = float(answer[1]), float(tolerance[1])
    last_place = 10.0 ** int(Decimal(answer[1]).as_tuple().exponent)
    if last_place > 0.2 * abs(expected) * percent / 100:
        raise ValueError(
            f"{page}: the answer to Exercise {number} has too few digits to check to {percent}%"
        )
    name = _answer_name(number)
    starter = f"{_WORK} Set `{name}` to the number that the exercise asks for.\n{name} = None"
    arguments = f'"{name}", globals().get("{name}"), "{answer_check.seal(expected)}", {percent:g}'
    check = (
        f"# Run this cell to check your answer to Exercise {number}.\n"
        f"{inspect.getsource(answer_check._verdict)}\n\nprint(_verdict({arguments}))"
    )
    return [new_code_cell(starter, metadata={"tags": ["starter"]}), folded(check, "check")]


def assemble(
    cells: list[NotebookNode], setup: NotebookNode, kernel: dict[str, str], *, student: bool
) -> NotebookNode:
    """The notebook: its title, what kind of notebook it is, the `setup` cell, and the rest."""
    title, *body = deepcopy(cells)
    title.source, _, opening = title.source.partition("\n")
    notes = []
    if student:
        title.source += " (student edition)"
        notes.append(_ABOUT_STUDENTS)
    elif any(has_tag(cell, "solution") for cell in body):
        notes.append(_ABOUT_SOLUTIONS)
    if any(has_tag(cell, "parameters") for cell in body):
        notes.append(_ABOUT_PARAMETERS)
    if notes:
        title.source += "\n\n> " + " ".join(notes)
    setups = [deepcopy(setup)] if any(cell.cell_type == "code" for cell in body) else []
    cells = [title, *setups, *_text_cells(opening, ""), *body]
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})
