"""A Sphinx extension that runs each cell tagged `remove-cell` in its turn, and shows none of it.

These cells hold the assertions about the book's numbers. Myst-NB drops them unread, and runs them
only on its way to a later cell: one at the end of a page would never run.
"""

import re

from sphinx.application import Sphinx

TAG = "build-only"
_REMOVED = re.compile(r"^(:?tags: \[.*)\bremove-cell\b", re.M)


def _retag(_: Sphinx, __: str, source: list[str]) -> None:
    source[0] = _REMOVED.sub(rf"\1{TAG}, remove-input, remove-output", source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", _retag)
    return {"parallel_read_safe": True}
