"""Writes every page of the built book as a notebook, in the reader's and the student's edition."""

import re
from functools import partial
from pathlib import Path

import nbformat
from docutils import nodes
from editions import reader_edition, student_edition
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from plain_markdown import Converter, Target, Work
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_AUTODOC = re.compile(r"^```\{eval-rst\}\n((?:.*\n)*?)```$", re.M)


def is_notebook(env: BuildEnvironment, docname: str) -> bool:
    return "kernelspec" in env.metadata.get(docname, {})


def export(app: Sphinx, folder: Path, plain_forms: dict[str, str]) -> None:
    """`plain_forms` has the Markdown that stands for each directive without content."""
    works = _works(app.env)
    entries = "\n".join(f"- {work.entry}" for work in works.values())
    plain_forms = plain_forms | {"bibliography": entries}
    for docname in sorted(app.env.found_docs):
        try:
            _export_page(app, docname, folder, works, plain_forms)
        except ValueError as error:
            logging.getLogger(__name__).warning(str(error), location=docname)  # fails the build


def _export_page(
    app: Sphinx, docname: str, folder: Path, works: dict[str, Work], plain_forms: dict[str, str]
) -> None:
    name, page = Path(docname).name, _page(app, docname)
    for cell in page.cells:
        for directive, text in plain_forms.items():
            cell.source = cell.source.replace(f"```{{{directive}}}\n```", text)
    inlines = app.env.get_doctree(docname).findall(nodes.inline)
    values = (node.astext() for node in inlines if "text_plain" in node["classes"])
    reader = reader_edition(page, Converter(name, partial(_target, app.env), works, values))
    if number := app.env.toc_secnumbers.get(docname, {}).get(""):
        reader.cells[0].source = reader.cells[0].source.replace("# ", f"# {number[0]}. ", 1)
    nbformat.write(reader, folder / f"{name}.ipynb")
    nbformat.write(student_edition(reader, name), folder / "student" / f"{name}.ipynb")


def _page(app: Sphinx, docname: str) -> NotebookNode:
    """The executed notebook; or a page of text, with `help` where it quotes docstrings."""
    if is_notebook(app.env, docname):
        return nbformat.read(Path(app.outdir).parent / "jupyter_execute" / f"{docname}.ipynb", 4)
    first, *pieces = _AUTODOC.split(Path(app.env.doc2path(docname)).read_text("utf-8"))
    cells = [new_markdown_cell(first)]
    for block, text in zip(pieces[::2], pieces[1::2], strict=True):
        cells += [new_code_cell(f'help("{name}")') for name in re.findall(r":: ([\w.]+)", block)]
        cells.append(new_markdown_cell(text))
    return new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})


def _target(env: BuildEnvironment, label: str) -> Target:
    for docname, kinds in env.toc_fignumbers.items():
        for numbers in kinds.values():
            if number := numbers.get(label) or numbers.get(f"equation-{label}"):
                return Target(Path(docname).name, number=".".join(map(str, number)))
    labels = env.domaindata["std"]["labels"]
    if label not in labels:
        raise ValueError(f"nothing in the book has the label {label!r}")
    docname, _, title = labels[label]
    return Target(Path(docname).name, title=title)


def _works(env: BuildEnvironment) -> dict[str, Work]:
    works = {}
    for citation in env.domaindata["cite"]["citations"]:
        names = [
            " ".join(map(str, person.rich_prelast_names + person.rich_last_names))
            for person in citation.entry.persons["author"]
        ]
        authors = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
        entry = citation.formatted_entry.text.render_as("markdown")
        works[citation.key] = Work(authors, citation.entry.fields["year"], entry)
    return works
