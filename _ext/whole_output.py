"""A Sphinx extension that keeps a cell's printed text as it was printed.

The kernel sends that text in pieces, by the clock. Myst-NB ends each piece with a line break, so a
slow cell's lines would be broken at random.
"""

import myst_nb.core.render
from myst_nb.core.utils import coalesce_streams
from nbformat import NotebookNode
from sphinx.application import Sphinx


def join_pieces(outputs: list[NotebookNode]) -> list[NotebookNode]:
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(NotebookNode(output))
    return coalesce_streams(joined)


def setup(app: Sphinx) -> dict[str, bool]:
    myst_nb.core.render.coalesce_streams = join_pieces
    return {"parallel_read_safe": True}
