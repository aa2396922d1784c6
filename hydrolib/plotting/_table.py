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


def table(
    header: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 6, *, caption: str = ""
) -> object:
    """A table that a notebook displays, with `digits` significant digits in each float.

    The cells and the `caption` may hold TeX between dollar signs. HTML in them is shown as text.
    """

    def cell(entry: object) -> str:
        text = str(entry)
        if isinstance(entry, float):
            text = f"{entry:#.{digits}g}".replace("-", "−").removesuffix(".")
        return _as_text(text).replace("|", r"\|")

    lines: list[Sequence[object]] = [header, ["---"] * len(header), *rows]
    for line in lines:
        if len(line) != len(header):
            raise ValueError(f"each row must have {len(header)} cells, got {line!r}")
    grid = "\n".join(f"| {' | '.join(map(cell, line))} |" for line in lines)
    return _Markdown(f"Table: {_as_text(caption)}\n\n{grid}" if caption else grid)


def _as_text(text: str) -> str:
    # Odd pieces are mathematics, where an HTML entity would be a TeX error.
    pieces = text.replace("\n", " ").split("$")
    return "$".join(
        piece.replace("<", r"\lt " if index % 2 else "&lt;") for index, piece in enumerate(pieces)
    )
