"""A table as a CSV file that a page offers for download."""

import csv
import re
from base64 import b64encode
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from io import StringIO

# A spreadsheet splits a note at its commas too, and would take such a piece for a formula.
_FORMULA_IN_NOTE = re.compile(r"""[,;\t][ "]*(?=[=+\-@])""")


@dataclass(frozen=True)
class _Link:
    name: str
    text: str

    def __repr__(self) -> str:
        return f"The online edition offers this table as {self.name}."

    def _repr_html_(self) -> str:
        data, name = b64encode(self.text.encode()).decode(), escape(self.name)
        link = f'<a download="{name}" href="data:text/csv;base64,{data}">Download {name}</a>'
        return f"<p>{link}</p>"


def csv_link(
    name: str,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    digits: int = 9,
    *,
    notes: Iterable[str] = (),
) -> object:
    """A link, which a notebook displays, that saves the rows as the CSV file `name`.

    Each line of the `notes` stands above the header, after a ``#``.
    """

    def cell(entry: object) -> object:
        if isinstance(entry, str) and entry.lstrip().startswith(("=", "+", "-", "@")):
            return "'" + entry  # a spreadsheet would take it for a formula
        return f"{entry:.{digits}g}" if isinstance(entry, float) else entry

    text = StringIO()
    for line in (notes if isinstance(notes, str) else "\n".join(notes)).splitlines():
        defused = _FORMULA_IN_NOTE.sub(r"\g<0>'", line)
        text.write(f"# {defused}\r\n")
    csv.writer(text).writerows(map(cell, row) for row in (header, *rows))
    return _Link(name, text.getvalue())
