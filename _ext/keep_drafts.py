"""A Sphinx extension that spares `make draft` a whole rebuild after a cell has failed."""

from pathlib import Path

from sphinx.application import ENV_PICKLE_FILENAME, Sphinx


def setup(app: Sphinx) -> dict[str, bool]:
    # Sphinx deletes its record of the pages on any error. The one from before the build is still
    # right: by it, each page edited since then is out of date.
    record = Path(app.doctreedir, ENV_PICKLE_FILENAME)
    before = record.read_bytes() if record.is_file() else None

    def restore(_: Sphinx, exception: Exception | None) -> None:
        if exception and before:
            record.write_bytes(before)

    app.connect("build-finished", restore)
    return {"parallel_read_safe": True}
