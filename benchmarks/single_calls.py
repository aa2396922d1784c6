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


def wedge(half_angle: float, axis: float) -> float:
    return hl.wedge_entry(np.radians(half_angle), axis=np.radians(axis)).error


def separation(shape: hl.Section | hl.BodyOfRevolution) -> float:
    return hl.separated_impact(shape, velocity=(1, 0, 0)).error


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
    ("Upright wedge, 0.1°", partial(wedge, 0.1, 90)),
    ("Upright wedge, 45°", partial(wedge, 45, 90)),
    ("Upright wedge, 89°", partial(wedge, 89, 90)),
    ("Wedge of 10°, entering at 60°", partial(wedge, 10, 60)),
    ("Wedge of 0.1°, entering at 45°", partial(wedge, 0.1, 45)),
    ("Separation, plate", partial(separation, hl.Section.ellipse(0, 1))),
    ("Separation, box", partial(separation, hl.Section.rectangle(2, 2))),
    ("Separation, sphere", partial(separation, hl.BodyOfRevolution.sphere(1))),
    ("Separation, cylinder", partial(separation, hl.BodyOfRevolution.cylinder(1, 1))),
]


def table() -> None:
    heading("Single calls", "Work", "Time (ms)")
    for name, run in measure(dict(CALLS)).items():
        row(name, milliseconds(run))
