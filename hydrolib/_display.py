"""Results that show themselves as labelled tables in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Table:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def html(self) -> str:
        def line(tag: str, cells: Sequence[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        body = "".join(line("td", row) for row in self.rows)
        return (
            f'<table class="hydrolib"><caption>{escape(self.caption)}</caption>'
            f"<thead>{line('th', self.header)}</thead><tbody>{body}</tbody></table>"
        )

    def text(self) -> str:
        rows = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("   ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n".join([self.caption, *lines])


class Tabular(ABC):
    """A result that is an HTML table in a notebook, and aligned text elsewhere."""

    @abstractmethod
    def _table(self) -> Table: ...

    def _repr_html_(self) -> str:
        return self._table().html()

    def __repr__(self) -> str:
        return self._table().text()


def matrix_table(caption: str, modes: Sequence[str], matrix: np.ndarray, error: float) -> Table:
    """Forces down and motions across. Entries lost in rounding are shown as zero."""
    shown = np.where(np.abs(matrix) > 1e-13 * np.abs(matrix).max(), matrix, 0.0)
    rows = [[mode, *map(_format, row)] for mode, row in zip(modes, shown, strict=True)]
    return Table(_with_error(caption, error), ["", *modes], rows)


def quantity_table(
    caption: str, rows: Iterable[tuple[str, ArrayLike, str]], error: float | None = None
) -> Table:
    """One row for each (name, value, unit)."""
    cells = [(name, _format(value), unit) for name, value, unit in rows]
    return Table(_with_error(caption, error), ["quantity", "value", "unit"], cells)


def _with_error(caption: str, error: float | None) -> str:
    return caption if error is None else f"{caption} (estimated relative error {error:.0e})"


def _format(value: ArrayLike) -> str:
    return np.array2string(
        np.asarray(value), formatter={"all": lambda entry: f"{entry:.9g}"}, threshold=8
    )
