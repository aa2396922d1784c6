"""A reader's own Python environment, apart from the one that builds the book."""

import subprocess
import sys

from book_pages import ROOT


def new_environment(folder):
    """The path of its interpreter."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder / ("Scripts" if sys.platform == "win32" else "bin") / "python"


def install(python, *arguments, cwd=None):
    pip = [python, "-m", "pip", "install", "--quiet", "--constraint", ROOT / "constraints.txt"]
    subprocess.run([*pip, *arguments], check=True, cwd=cwd)
