"""A Sphinx extension that lets a screen reader take the bibliography as the list that it is."""

from typing import Any

from sphinx.application import Sphinx


def _mend_roles(app: Sphinx, _: str, __: str, context: dict[str, Any], ___: object) -> None:
    # Docutils gives the entries a role that ARIA has withdrawn.
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", _mend_roles)
    return {"parallel_read_safe": True}
