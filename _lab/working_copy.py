"""Copies the built notebooks to my-notebooks/, where a reader may change them freely."""

import shutil
import sys
from pathlib import Path

import nbformat
from nbformat.sign import NotebookNotary

_ROOT = Path(__file__).parents[1]


def copy_missing(published: Path, working: Path) -> list[Path]:
    """Copy the notebooks and data that `working` lacks. What it has is never touched."""
    copies = []
    for source in sorted(published.rglob("*")):
        copy = working / source.relative_to(published)
        if source.is_file() and source.suffix not in (".whl", ".zip") and not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copies.append(Path(shutil.copy(source, copy)))
    return copies


def main() -> None:
    published, working = _ROOT / "_build" / "html" / "notebooks", _ROOT / "my-notebooks"
    if not published.is_dir():
        sys.exit("There are no notebooks to copy yet: build the book first.")
    copies, notary = copy_missing(published, working), NotebookNotary()
    for copy in copies:
        if copy.suffix == ".ipynb":
            # JupyterLab disables the sliders of an unsigned notebook. These were made right here.
            notary.sign(nbformat.read(copy, nbformat.NO_CONVERT))
    print(f"Copied {len(copies)} new files to {working}, and left the others as they were.")
    print("For a fresh copy of a notebook, delete or rename yours.")


if __name__ == "__main__":
    main()
