"""A Sphinx extension that makes a paragraph `Table: ...` the caption of the table after it."""

from docutils import nodes
from sphinx.application import Sphinx

_MARK = "Table: "


def _attach_captions(_: Sphinx, doctree: nodes.document) -> None:
    for table in list(doctree.findall(nodes.table)):
        position = table.parent.index(table)
        before = table.parent[position - 1] if position else None
        if isinstance(before, nodes.paragraph) and before.astext().startswith(_MARK):
            first, *rest = before.children
            opening = nodes.Text(first.astext().removeprefix(_MARK))
            table.insert(0, nodes.title("", "", opening, *rest))
            table.parent.remove(before)
            doctree.note_implicit_target(table)  # Sphinx numbers only a table that has an id


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", _attach_captions)
    return {"parallel_read_safe": True}
