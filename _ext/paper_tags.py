"""A Sphinx extension that links a tag such as [B 2.8] to that equation of the paper."""

import re
from collections.abc import Iterator

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

_NUMBER = r"\d+(?:\.\d+)?a?"
_TAG = re.compile(rf"\[([SBNTH])\u00a0{_NUMBER}(?:(?:,\s|–){_NUMBER})*\]")
_WITHOUT_LINKS = nodes.title, nodes.reference, addnodes.pending_xref, nodes.literal
_VERBATIM = nodes.FixedTextElement, nodes.math


def pieces(text: str) -> Iterator[tuple[str, str]]:
    """The whole of `text` in pieces, each with the label of the equation that it names, if any."""
    done = 0
    for tag in _TAG.finditer(text):
        for number in re.compile(_NUMBER).finditer(text, *tag.span()):
            start = tag.start() + 1 if done <= tag.start() else number.start()  # with the initial
            yield text[done:start], ""
            yield text[start : number.end()], f"{tag[1].lower()}-{number[0].replace('.', '-')}"
            done = number.end()
    yield text[done:], ""


def _may_hold_a_link(node: nodes.Node | None) -> bool:
    if isinstance(node, _WITHOUT_LINKS + _VERBATIM):
        return False
    return node is None or _may_hold_a_link(node.parent)


def _link(text: str, label: str, docname: str) -> nodes.Node:
    """What the role `ref` makes, so that a tag with no equation fails the build."""
    options = {"refdomain": "std", "reftype": "ref", "refexplicit": True, "refwarn": True}
    content = nodes.inline(text=text)
    return addnodes.pending_xref("", content, reftarget=label, refdoc=docname, **options)


def _link_tags(app: Sphinx, doctree: nodes.document) -> None:
    for text in list(doctree.findall(nodes.Text)):
        if _TAG.search(text) and _may_hold_a_link(text):
            parts = [
                _link(piece, label, app.env.docname) if label else nodes.Text(piece)
                for piece, label in pieces(str(text))
            ]
            text.parent.replace(text, parts)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", _link_tags)
    return {"parallel_read_safe": True}
