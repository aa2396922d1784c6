"""Finding the points in a coordinate file. Whatever could be read two ways is refused."""

import os
import re
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from hydrolib.geometry._points import MAX_POINTS
from hydrolib.geometry._text import Row, is_number, read_rows, to_float
from hydrolib.numerics._checks import Floats

Shape = TypeVar("Shape")
_AXES = "rxyz"  # in the order in which two of them are taken: across, then up
_AXIS_NAME = re.compile(r"(?:coord\w*[ _-]?|pos\w*[ _-]?)?(r(?:adius)?|x|y|z)(?:[^a-z].*|coord.*)?")
_UNIT = re.compile(r"[(\[].*[)\]]")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def read_shape(path: str | os.PathLike[str], make: Callable[[Floats], Shape]) -> Shape:
    """Make a shape from a file's points, and name the file in any complaint."""
    try:
        return make(_points(read_rows(os.fspath(path))))
    except ValueError as error:
        raise ValueError(f"{os.fspath(path)}: {error}") from None


def _points(rows: list[Row]) -> Floats:
    header, data = _header_and_data(rows)
    if len(data) > MAX_POINTS + 1:
        raise ValueError(f"there are {len(data):,} rows of points; the limit is 100,000")
    width = len(data[-1].cells if len(data) < 3 else data[len(data) // 2].cells)
    columns = _columns(header, width, data[0])
    for row in data:
        if len(row.cells) != width:
            raise row.fault(f"expected {width} columns like the other rows, found {len(row.cells)}")
        for cell in (row.cells[column] for column in columns):
            if not is_number(cell) or not np.isfinite(to_float(cell)):
                raise row.fault(f"{cell!r:.30} is not a finite number")
    _check_commas(data, columns)
    points = np.array([[to_float(row.cells[column]) for column in columns] for row in data])
    if len(columns) > 2:
        varies = np.ptp(points, axis=0) > 1e-9 * np.ptp(points, axis=0).max()
        if header and varies.sum() != 2:
            raise header.fault("exactly two coordinates must vary; remove the column not wanted")
        points = points[:, varies]
    return _round_the_foil(points, data[0])


def _axes(row: Row) -> dict[str, list[int]]:
    """The columns that a row names as coordinates."""
    found: dict[str, list[int]] = {}
    for index, cell in enumerate(_names(row)):
        if match := _AXIS_NAME.fullmatch(cell.lower()):
            found.setdefault(match[1][0], []).append(index)
    return found


def _names(header: Row) -> list[str]:
    return [cell for cell in header.cells if not _UNIT.fullmatch(cell)]


def _header_and_data(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The data start at the first row of numbers, or the first below a header."""
    header = None
    skipped: list[Row] = []
    for index, row in enumerate(rows):
        numbers = 0 if row.commented else sum(map(is_number, row.cells))
        if not numbers and len(_axes(row)) > 1:
            header, skipped = row, []
        elif numbers > 1 and (row.numeric or header and len(row.cells) >= len(_names(header))):
            # A title may be all numbers, which a header just below it gives away.
            if header or not any(len(_axes(later)) > 1 for later in rows[index + 1 : index + 3]):
                break
        elif numbers:
            skipped.append(row)
    else:
        raise ValueError("no points found: each needs a line of its own with two numbers")
    for title in skipped if header else skipped[-1:]:
        # A damaged first point must not pass for a title.
        decimal = is_number(title.cells[0]) and not title.cells[0].isdigit()
        garbled = all(re.search(r"[0-9]|^(nan|inf|n/a|)$", cell, re.I) for cell in title.cells)
        like_data = len(title.cells) <= len(row.cells) and (decimal or garbled and title.cells[1:])
        if like_data or header and not header.commented and title.cells[1:]:
            raise title.fault("this looks like a damaged point; start a title or comment with #")
    return header, [row for row in rows[index:] if not row.commented]


def _columns(header: Row | None, width: int, first: Row) -> list[int]:
    # An index column is often left without a name.
    unnamed = width - len(_names(header)) if header else -1
    if header and unnamed in (0, 1) and (not unnamed or first.cells[0].isdigit()):
        axes = _axes(header)
        if any(len(columns) > 1 for columns in axes.values()):
            raise header.fault(
                "a coordinate is named twice; list all points in one pair of columns"
            )
        return [axes[name][0] + unnamed for name in _AXES if name in axes]
    if width != 2 or header and not header.commented and header.delimiter != " ":
        raise first.fault(
            f"the rows have {width} columns, and no header says which are the coordinates. Add "
            "one, such as 'n,x,y'; with decimal commas, separate the columns by semicolons"
        )
    return [0, 1]


def _check_commas(data: list[Row], columns: list[int]) -> None:
    cells = [(row, row.cells[column]) for row in data for column in columns]
    with_comma = [(row, cell) for row, cell in cells if "," in cell]
    if not with_comma:
        return
    first = with_comma[0][0]
    for row, cell in cells:
        if "." in cell or (row.delimiter == ",") != (first.delimiter == ","):
            raise row.fault(f"line {first.line} has a decimal comma, and this line does not agree")
    if len(with_comma) < len(cells) and all(_THOUSANDS.fullmatch(cell) for _, cell in with_comma):
        raise first.fault("the comma could mark thousands or decimals; use a point for decimals")


def _round_the_foil(points: Floats, first: Row) -> Floats:
    """Put a Lednicer file in order: it gives two counts, then each side from nose to tail."""
    counts, rest = points[0], points[1:]
    if len(rest) > 3 and np.all((counts >= 2) & (counts == counts.round())):
        if counts.sum() == len(rest) and (joined := _join(rest, int(counts[0]))) is not None:
            return joined
        if np.abs(counts - rest.mean(axis=0)).min() > 3 * np.ptp(rest, axis=0).max():
            raise first.fault(
                f"this lies far from the {len(rest)} points that follow, and is not the counts of "
                "two sides that each run from nose to tail"
            )
    backward = np.flatnonzero(np.diff(points[:, 0]) < 0) + 1
    if len(backward) == 1 and 5 <= backward[0] <= len(points) - 5:  # the same, with no counts
        joined = _join(points, int(backward[0]))
        return points if joined is None else joined
    return points


def _join(points: Floats, count: int) -> Floats | None:
    upper, lower, near = points[:count], points[count:], 0.05 * np.ptp(points[:, 0])
    same_ends = (
        np.hypot(*(upper[0] - lower[0])) <= near and abs(upper[-1, 0] - lower[-1, 0]) <= near
    )
    return np.vstack([upper[::-1], lower]) if same_ends else None
