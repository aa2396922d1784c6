"""Results that show themselves as labelled tables in a notebook."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np
from numpy.typing import ArrayLike


def format_value(value: ArrayLike) -> str:
    return np.array2string(
        np.asarray(value), formatter={"all": lambda entry: f"{entry:.9g}"}, threshold=8
    )


def html_table(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    return (
        f'<table class="hydrolib"><caption>{escape(caption)}</caption>'
        f"<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
    )


def matrix_table(caption: str, modes: Sequence[str], matrix: np.ndarray, error: float) -> str:
    """Forces down and motions across. Entries lost in rounding are shown as zero."""
    shown = np.where(np.abs(matrix) > 1e-13 * np.abs(matrix).max(), matrix, 0.0)
    rows = [[mode, *map(format_value, row)] for mode, row in zip(modes, shown, strict=True)]
    return html_table(_with_error(caption, error), ["", *modes], rows)


def _with_error(caption: str, error: float) -> str:
    return f"{caption} (estimated relative error {error:.0e})"


def quantity_table(
    caption: str, rows: Iterable[tuple[str, ArrayLike, str]], error: float | None = None
) -> str:
    """One row for each (name, value, unit), under a caption that states the accuracy."""
    return html_table(
        caption if error is None else _with_error(caption, error),
        ["quantity", "value", "unit"],
        [(name, format_value(value), unit) for name, value, unit in rows],
    )
