"""The reader's and the student's editions of an executed chapter."""

import inspect
import re
from copy import deepcopy
from decimal import Decimal

from answer_check import verdict
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from plain_markdown import Converter

_SOLUTION_MARK = re.compile(r"^```\{solution-(start|end)\}.*\n(?::.*\n)*```$", re.M)
_EXERCISE = re.compile(r"^### (Exercise [\d.]+):", re.M)
_ANSWER = re.compile(r"^\*\*Answer:\*\* (\S+)", re.M)
_TOLERANCE = re.compile(r"\*\*Report\*\*.*\sto\s+([\d.]+)%\.\s*\Z", re.S)
_FOLDED = {"jupyter": {"source_hidden": True}}
_WORK = "# Your work goes here."
_STARTER = _WORK + " Set `answer` to the number that the exercise asks for.\nanswer = None"


def reader_edition(executed: NotebookNode, plain: Converter) -> NotebookNode:
    """Plain Markdown and outputs, with each cell of a solution tagged as such."""
    cells, tags = [], list[str]()
    for cell in executed.cells:
        if cell.cell_type == "code":
            cells += _code_and_caption(cell, tags, plain)
            continue
        pieces = ["", *_SOLUTION_MARK.split(cell.source)]
        for mark, text in zip(pieces[::2], pieces[1::2], strict=True):
            tags = {"start": ["solution"], "end": [], "": tags}[mark]
            if text := plain("**Solution.** " + text.strip() if mark == "start" else text):
                cells.append(new_markdown_cell(text, metadata={"tags": tags}))
    if next(plain.values, None) is not None:
        raise ValueError(
            f"{plain.page}: a computed number of the page has no place in the notebook"
        )
    return new_notebook(cells=cells, metadata={"kernelspec": executed.metadata.kernelspec})


def _code_and_caption(cell: NotebookNode, tags: list[str], plain: Converter) -> list[NotebookNode]:
    copy = new_code_cell(cell.source, outputs=cell.outputs, metadata={"tags": tags})
    figure = cell.metadata.get("mystnb", {}).get("figure")
    name = f"Fig. {plain.target(figure['name']).number}" if figure else ""
    if "hide-input" in cell.metadata.get("tags", []):
        # A folded cell shows its first line, which should therefore say what it holds.
        copy.source = f"# Code for {name or 'this step'}: click to unfold.\n{cell.source}"
        copy.metadata.update(_FOLDED)
    if not figure:
        return [copy]
    return [copy, new_markdown_cell(f"**{name}.** {plain(figure['caption'])}")]


def student_edition(reader: NotebookNode, page: str) -> NotebookNode:
    """No outputs, and in place of each solution a cell to work in, with a check if it has one."""
    cells: list[NotebookNode] = []
    solution: list[str] = []
    for cell in [*deepcopy(reader.cells), None]:
        if cell and "solution" in cell.metadata.get("tags", []):
            solution.append(cell.source)
            continue
        if solution:
            cells += _workspace(cells[-1].source, "\n".join(solution), page)
            solution = []
        if cell:
            cells.append(cell)
            if cell.cell_type == "code":
                cell.outputs = []
    return new_notebook(cells=cells, metadata=reader.metadata)


def _workspace(exercise: str, solution: str, page: str) -> list[NotebookNode]:
    answer, tolerance = _ANSWER.search(solution), _TOLERANCE.search(exercise)
    if not answer and "**Report**" not in exercise:
        return [new_code_cell(_WORK, metadata={"tags": ["starter"]})]
    name = _EXERCISE.findall(exercise)[-1]
    if not answer or not tolerance:
        raise ValueError(
            f"{page}: {name} needs both a **Report** line that ends with a tolerance, as in "
            "'to 0.1%.', and an **Answer** line in its solution"
        )
    expected, percent = float(answer[1]), float(tolerance[1])
    last_place = 10.0 ** int(Decimal(answer[1]).as_tuple().exponent)
    if last_place > 0.2 * abs(expected) * percent / 100:
        raise ValueError(f"{page}: the answer to {name} has too few digits to check to {percent}%")
    check = (
        f"# The check of {name}: run it, and leave it folded.\n{inspect.getsource(verdict)}\n\n"
        f'print(verdict(globals().get("answer"), {expected!r}, {percent:g}))'
    )
    return [
        new_code_cell(_STARTER, metadata={"tags": ["starter"]}),
        new_code_cell(check, metadata={"tags": ["check"]} | _FOLDED),
    ]
