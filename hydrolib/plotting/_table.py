"""A table of computed numbers, formatted for a page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class _Markdown:
    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.text


def table(header: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 6) -> object:
    """A table that a notebook displays, with `digits` significant digits in each float.

    Cells may hold TeX between dollar signs. HTML in a cell is shown as text.
    """

    def cell(entry: object) -> str:
        text = str(entry)
        if isinstance(entry, float):
            text = f"{entry:#.{digits}g}".replace("-", "−").removesuffix(".")
        # Odd pieces are mathematics, where an HTML entity would be a TeX error.
        pieces = text.replace("\n", " ").replace("|", r"\|").split("$")
        return "$".join(
            piece.replace("<", r"\lt " if index % 2 else "&lt;")
            for index, piece in enumerate(pieces)
        )

    lines: list[Sequence[object]] = [header, ["---"] * len(header), *rows]
    for line in lines:
        if len(line) != len(header):
            raise ValueError(f"each row must have {len(header)} cells, got {line!r}")
    return _Markdown("\n".join(f"| {' | '.join(map(cell, line))} |" for line in lines))
