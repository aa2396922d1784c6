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


def quantity_table(caption: str, rows: Iterable[tuple[str, ArrayLike, str]], error: float) -> str:
    """One row for each (name, value, unit), under a caption that states the accuracy."""
    return html_table(
        f"{caption} (estimated relative error {error:.0e})",
        ["quantity", "value", "unit"],
        [(name, format_value(value), unit) for name, value, unit in rows],
    )
