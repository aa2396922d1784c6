"""A Sphinx extension that drops Thebe, which the book does not use and which throws an error."""

import re
from typing import Any

from sphinx.application import Sphinx

_SETTINGS = re.compile(r'<script type="text/x-thebe-config">.*?</script>', re.S)


def _drop_scripts(app: Sphinx, _: str, __: str, context: dict[str, Any], ___: object) -> None:
    # Jupyter Book always loads sphinx-thebe, which declares its constants twice on each page.
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body')}"
    ]
    if "body" in context:
        context["body"] = _SETTINGS.sub("", context["body"])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", _drop_scripts)
    return {"parallel_read_safe": True}
