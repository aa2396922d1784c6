"""A Sphinx extension that publishes the notebooks, a zip of them all, and the package's wheel."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from docutils import nodes
from notebook_export import export, is_notebook
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from hydrolib import __version__

_ROOT = Path(__file__).parents[1]
_WHEEL = f"hydrolib_monograph-{__version__}-py3-none-any.whl"
_ZIP = "hydrolib-notebooks.zip"
_PACKAGES = f'"./{_WHEEL}[plot,xarray]" jupyterlab'
# Calling the environment's own programs needs no activation, which PowerShell may forbid.
_STEPS = [
    (
        "Unpack the zip, which includes the wheel. In its folder, on Linux or macOS, run:",
        f"python3 -m venv .venv\n.venv/bin/python -m pip install {_PACKAGES}\n"
        ".venv/bin/python -m jupyterlab",
    ),
    (
        "On Windows, run:",
        f"py -m venv .venv\n.venv\\Scripts\\python -m pip install {_PACKAGES}\n"
        ".venv\\Scripts\\python -m jupyterlab",
    ),
]


class Downloads(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        folder = "../" * self.env.docname.count("/") + "notebooks/"
        links = nodes.paragraph(text="Download ")
        links += nodes.reference(text="all the notebooks with their data", refuri=folder + _ZIP)
        links += nodes.Text(", or only ")
        links += nodes.reference(text="the package's wheel", refuri=folder + _WHEEL)
        links += nodes.Text(".")
        content: list[nodes.Node] = [links]
        for text, commands in _STEPS:
            content.append(nodes.paragraph(text=text))
            content.append(nodes.literal_block(commands, commands, language="text"))
        return content


def _add_button(app: Sphinx, docname: str, _: str, context: dict[str, Any], __: object) -> None:
    if is_notebook(app.env, docname):
        button = {
            "type": "link",
            "text": "Notebook",
            "icon": "fas fa-download",
            "label": "notebook",
        }
        button["url"] = context["pathto"](f"notebooks/{Path(docname).name}.ipynb", 1)
        context["header_buttons"].insert(
            0, button | {"tooltip": "Download this page as a notebook"}
        )


def _build_wheel(folder: Path, scratch: Path) -> None:
    # From a copy, so that no stale build folder can leak into the wheel.
    source = scratch / "source"
    shutil.copytree(_ROOT / "hydrolib", source / "hydrolib")
    for name in "pyproject.toml", "README.md":
        shutil.copy(_ROOT / name, source)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", "wheel"]
    options = ["--no-deps", "--no-build-isolation", "--no-index", "--wheel-dir", str(folder)]
    subprocess.run([*pip, *options, str(source)], check=True)


def _publish(app: Sphinx, exception: Exception | None) -> None:
    if exception or app.builder.format != "html":
        return
    folder = Path(app.outdir) / "notebooks"
    shutil.rmtree(folder, ignore_errors=True)
    for edition in folder, folder / "student":
        shutil.copytree(_ROOT / "chapters" / "data", edition / "data")
    steps = "\n\n".join(f"{text}\n\n```\n{commands}\n```" for text, commands in _STEPS)
    export(app, folder, {"notebook-downloads": steps})
    with TemporaryDirectory() as scratch:
        _build_wheel(folder, Path(scratch))
        shutil.move(shutil.make_archive(str(Path(scratch, "all")), "zip", folder), folder / _ZIP)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("notebook-downloads", Downloads)
    app.connect("html-page-context", _add_button, priority=600)  # after the theme has made its own
    app.connect("build-finished", _publish)
    return {"parallel_read_safe": True}
