"""The reader's and the student's editions of an executed chapter."""

import re
from copy import deepcopy

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from plain_markdown import Converter

_SOLUTION_MARK = re.compile(r"^```\{solution-(start|end)\}.*\n(?::.*\n)*```$", re.M)
_ANSWER = re.compile(r"\*\*Answer:\*\* (\S+)")
_STARTER = (
    "# Your work goes here. Set `answer` to the number that the exercise asks for.\nanswer = None"
)
_CHECK = """\
if answer is None:
    print("Set `answer` in the cell above, and run both cells again.")
elif abs(answer / {expected} - 1) <= 0.01:
    print("Right.")
else:
    print("Not right yet: that is more than 1% away.")"""


def reader_edition(executed: NotebookNode, plain: Converter) -> NotebookNode:
    """Plain Markdown and outputs, with each cell of a solution tagged as such."""
    cells, tags = [], list[str]()
    for cell in executed.cells:
        if cell.cell_type == "code":
            folded = {}
            if "hide-input" in cell.metadata.get("tags", []):
                folded = {"jupyter": {"source_hidden": True}}
            copy = new_code_cell(
                cell.source, outputs=cell.outputs, metadata={"tags": tags} | folded
            )
            cells.append(copy)
            if figure := cell.metadata.get("mystnb", {}).get("figure"):
                number = plain.target(figure["name"]).number
                cells.append(new_markdown_cell(f"**Fig. {number}.** {plain(figure['caption'])}"))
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


def student_edition(reader: NotebookNode) -> NotebookNode:
    """No solutions and no outputs; a starter and a check wherever a solution gave an answer."""
    cells = []
    for cell in deepcopy(reader.cells):
        if "solution" not in cell.metadata.get("tags", []):
            cells.append(cell)
            if cell.cell_type == "code":
                cell.outputs = []
        elif answer := _ANSWER.match(cell.source):
            check = _CHECK.format(expected=float(answer[1]))
            hidden = {"tags": ["check"], "jupyter": {"source_hidden": True}}
            cells += [
                new_code_cell(_STARTER, metadata={"tags": ["starter"]}),
                new_code_cell(check, metadata=hidden),
            ]
    return new_notebook(cells=cells, metadata=reader.metadata)
