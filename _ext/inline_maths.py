"""A Sphinx extension that keeps punctuation on the same line as the formula beside it."""

import re

from docutils import nodes
from sphinx.application import Sphinx


def _attach_punctuation(app: Sphinx, doctree: nodes.document, _: str) -> None:
    """A browser may break a line on either side of a formula, as it may beside a picture."""
    if app.builder.format != "html":
        return
    for formula in list(doctree.findall(nodes.math)):
        parent, group = formula.parent, nodes.inline(classes=["unbroken"])
        parent.replace(formula, group)
        group += formula
        index = parent.index(group)
        before, after = parent[max(index - 1, 0)], parent[min(index + 1, len(parent) - 1)]
        if isinstance(before, nodes.Text) and before.endswith("("):
            parent[index - 1] = nodes.Text(before[:-1])
            group.insert(0, nodes.Text("("))
        if isinstance(after, nodes.Text) and (marks := re.match(r"[.,;:?)-]+", after)):
            parent[index + 1] = nodes.Text(after[marks.end() :])
            group += nodes.Text(marks[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", _attach_punctuation)
    return {"parallel_read_safe": True}
