"""The times of single calls. To add one, add a row to CALLS."""

from functools import partial

import numpy as np
from measuring import Work, measure
from tables import heading, milliseconds, row

import hydrolib as hl
from hydrolib.papers import blokh, terentiev


def foil(count: int) -> float:
    angle = np.linspace(0, 2 * np.pi, count)
    x = (1 + np.cos(angle)) / 2
    y = 0.075 * np.sin(angle) * (1 - x) ** 0.5 + 0.08 * x * (1 - x)
    return hl.added_mass(hl.Section.from_points(np.column_stack([x, y]).round(5)), wall=-0.3).error


def general_loads() -> terentiev.Loads:
    cheeks = np.polynomial.Polynomial([0, 0.1, 0.02]), np.polynomial.Polynomial([0, -0.05, -0.04])
    return terentiev.Entry(*cheeks, angle=0.9, length=1.5, U=-2, U_dot=0.5, omega=0.05).loads()


# Each call and its result are pickled, so use a named function or a partial, not a lambda.
CALLS: list[tuple[str, Work]] = [
    ("Blokh, horizontal axis, a/b = 1/10", partial(blokh.horizontal_axis, 1, 10)),
    ("Blokh, horizontal axis, a/b = 10", partial(blokh.horizontal_axis, 10, 1)),
    (
        "Blokh, a/b = 2, in a confocal vessel",
        partial(blokh.horizontal_axis, 2, 1, region="confocal", vessel_a=2.5),
    ),
    (
        "Terentiev's table",
        partial(terentiev.wedge_coefficients, np.radians([0, 5, *range(10, 91, 10)])),
    ),
    ("Terentiev's loads in general motion", general_loads),
    ("Foil of 301 rounded points near a wall", partial(foil, 301)),
]


def table() -> None:
    heading("Single calls", "Work", "Time (ms)")
    for name, run in measure(dict(CALLS)).items():
        row(name, milliseconds(run))
