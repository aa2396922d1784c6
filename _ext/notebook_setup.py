"""The first cell of a published notebook. Its source is copied there, so it imports for itself."""


def _set_up(modules: list[str], requirement: str, advice: str, data: dict[str, str]) -> None:
    """Install `requirement`, or give the `advice`, if a module is missing. Write missing data."""
    import importlib.util
    import os
    import subprocess
    import sys
    from pathlib import Path

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # more threads slow small matrices down
    if missing := [name for name in modules if not importlib.util.find_spec(name)]:
        if not requirement:
            raise ModuleNotFoundError(f"This notebook needs {', '.join(missing)}. {advice}")
        pip = [sys.executable, "-m", "pip", "install", "--quiet", requirement]
        outcome = subprocess.run(pip, capture_output=True, text=True)
        if outcome.returncode:
            raise RuntimeError(f"pip could not install {requirement}:\n{outcome.stderr}")
        importlib.invalidate_caches()
        print("Installed the book's package.")
    for name, text in data.items():
        path = Path("data", name)
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            path.write_text(text, encoding="utf-8")
            print(f"Wrote {path}, which this notebook reads.")
