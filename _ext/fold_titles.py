"""A Sphinx extension that titles a folded cell with no output by the comment that opens it."""

import re

from docutils import nodes
from sphinx.application import Sphinx


def _title_folds(_: Sphinx, doctree: nodes.document) -> None:
    for cell in doctree.findall(nodes.container):
        if "tag_hide-input" in cell["classes"] and len(cell.children) == 1:
            lines = re.match(r"(# .*\n)*", cell.astext())
            if comment := lines and " ".join(lines[0].replace("# ", "").split()):
                cell["prompt_show"] = f"Show the code. {comment}"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", _title_folds)
    return {"parallel_read_safe": True}
