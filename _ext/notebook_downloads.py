"""A Sphinx extension that publishes the notebooks, a zip of them all, and the package's wheel."""

import shutil
import subprocess
import sys
import tomllib
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from docutils import nodes
from editions import reader_edition, student_edition
from plain_markdown import Converter, Target
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective

_ROOT = Path(__file__).parents[1]
_VERSION = tomllib.loads((_ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
_WHEEL = f"hydrolib_monograph-{_VERSION}-py3-none-any.whl"
_ZIP = "hydrolib-notebooks.zip"
_COMMANDS = f'python -m pip install "./{_WHEEL}[plot,xarray]" jupyterlab\njupyter lab'
_INSTRUCTIONS = "Unpack the zip, which includes the wheel, and in its folder run:"


class Downloads(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        folder = "../" * self.env.docname.count("/") + "notebooks/"
        paragraph = nodes.paragraph(text="Download ")
        paragraph += nodes.reference(text="all the notebooks with their data", refuri=folder + _ZIP)
        paragraph += nodes.Text(", or only ")
        paragraph += nodes.reference(text="the package's wheel", refuri=folder + _WHEEL)
        paragraph += nodes.Text(". " + _INSTRUCTIONS)
        return [paragraph, nodes.literal_block(_COMMANDS, _COMMANDS, language="bash")]


def _is_notebook(env: BuildEnvironment, docname: str) -> bool:
    return "kernelspec" in env.metadata.get(docname, {})


def _target(env: BuildEnvironment, label: str) -> Target:
    def page(docname: str) -> str:
        return Path(docname).name if _is_notebook(env, docname) else ""

    for docname, kinds in env.toc_fignumbers.items():
        for numbers in kinds.values():
            if number := numbers.get(label) or numbers.get(f"equation-{label}"):
                return Target(page(docname), number=".".join(map(str, number)))
    docname, _, title = env.domaindata["std"]["labels"][label]
    return Target(page(docname), title=title)


def _add_button(app: Sphinx, docname: str, _: str, context: dict[str, Any], __: object) -> None:
    if _is_notebook(app.env, docname):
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


def _export(app: Sphinx, docname: str, folder: Path) -> None:
    executed = nbformat.read(Path(app.outdir).parent / "jupyter_execute" / f"{docname}.ipynb", 4)
    for cell in executed.cells:
        instructions = f"{_INSTRUCTIONS}\n\n```bash\n{_COMMANDS}\n```"
        cell.source = cell.source.replace("```{notebook-downloads}\n```", instructions)
    inlines = app.env.get_doctree(docname).findall(nodes.inline)
    values = (node.astext() for node in inlines if "text_plain" in node["classes"])
    name = Path(docname).name
    reader = reader_edition(executed, Converter(name, partial(_target, app.env), values))
    nbformat.write(reader, folder / f"{name}.ipynb")
    nbformat.write(student_edition(reader), folder / "student" / f"{name}.ipynb")


def _publish(app: Sphinx, exception: Exception | None) -> None:
    if exception or app.builder.format != "html":
        return
    folder = Path(app.outdir) / "notebooks"
    shutil.rmtree(folder, ignore_errors=True)
    for edition in folder, folder / "student":
        shutil.copytree(_ROOT / "chapters" / "data", edition / "data")
    for docname in sorted(app.env.found_docs):
        if _is_notebook(app.env, docname):
            _export(app, docname, folder)
    with TemporaryDirectory() as scratch:
        # From a copy, so that no stale build folder can leak into the wheel.
        source = Path(scratch, "source")
        shutil.copytree(_ROOT / "hydrolib", source / "hydrolib")
        for name in "pyproject.toml", "README.md":
            shutil.copy(_ROOT / name, source)
        pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", "wheel"]
        options = ["--no-deps", "--no-build-isolation", "--no-index", "--wheel-dir", str(folder)]
        subprocess.run([*pip, *options, str(source)], check=True)
        shutil.move(shutil.make_archive(str(Path(scratch, "all")), "zip", folder), folder / _ZIP)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("notebook-downloads", Downloads)
    app.connect("html-page-context", _add_button, priority=600)  # after the theme has made its own
    app.connect("build-finished", _publish)
    return {"parallel_read_safe": True}
