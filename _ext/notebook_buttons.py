"""A Sphinx extension that adds the buttons that download a page as a notebook, or run it online."""

from typing import Any

from hosting import repository
from notebook_export import is_notebook, page_name
from sphinx.application import Sphinx


def _button(text: str, icon: str, tooltip: str, url: str) -> dict[str, str]:
    look = {"type": "link", "label": "notebook", "icon": f"fas fa-{icon}"}
    return look | {"text": text, "tooltip": tooltip, "url": url}


def _add_buttons(app: Sphinx, docname: str, _: str, context: dict[str, Any], __: object) -> None:
    if not is_notebook(app.env, docname):
        return
    path = f"{page_name(docname)}.ipynb"
    download = context["pathto"](f"notebooks/{path}", 1)
    buttons = [_button("Notebook", "download", "Download this page as a notebook", download)]
    if host := repository():
        buttons.append(_button("Colab", "play", "Run this page on Colab", host.colab(path)))
        buttons.append(_button("Binder", "rocket", "Run this page on Binder", host.binder(path)))
    context["header_buttons"][:0] = buttons


def setup(app: Sphinx) -> dict[str, bool]:
    # As a setting, so that a draft rewrites every page when the address changes.
    app.add_config_value("notebook_repository", str(repository()), "html")
    app.connect("html-page-context", _add_buttons, priority=600)  # after the theme's own
    return {"parallel_read_safe": True}
