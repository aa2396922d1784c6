"""How hydrolib's time and memory grow with the size of its input."""

from functools import partial

import numpy as np
import ours
from compare_sections import FLOATING_RANGE
from measuring import measure
from tables import costs, heading, megabytes, milliseconds, ratio, row

import hydrolib as hl
from hydrolib.papers import norkin


def sweep(count: int) -> float:
    circle = hl.Section.circle(1).translated(0, -2)
    return hl.radiation(circle, omega=np.linspace(0.05, 8, count), depth=5).error


def floating_circle(count: int) -> None:
    ours.half_circle(np.linspace(*FLOATING_RANGE, count))


def hemisphere(count: int) -> None:
    ours.hemisphere(np.linspace(0.05, 5, count))


def floating_box(count: int) -> float:
    omega = np.sqrt(np.linspace(*FLOATING_RANGE, count))
    return hl.radiation(hl.Section.rectangle(2, 2), omega=omega, depth=3, g=1, rtol=1e-6).error


def smooth_section(count: int) -> float:
    angle = 2 * np.pi * np.arange(count) / count
    section = hl.Section.from_points(np.column_stack([2 * np.cos(angle), np.sin(angle)]))
    return hl.added_mass(section, wall=2).error


def rounded_points(shape: str, count: int) -> float:
    """The relative error in heave, for an ellipse or a spheroid given to three decimals."""
    angle = np.linspace(0, 2 * np.pi if shape == "Ellipse" else np.pi / 2, count)
    points = np.column_stack([2 * np.sin(angle), -np.cos(angle)]).round(3)
    if shape == "Ellipse":
        return hl.added_mass(hl.Section.from_points(points), rho=1).matrix[1, 1] / (4 * np.pi) - 1
    heave = hl.impact(hl.BodyOfRevolution.from_points(points), rho=1).heave
    return heave / norkin.spheroid(2, 1).mass - 1


def ten_times_the_work() -> None:
    heading("Ten times the work", "Work", "Time for 200 (ms)", "MB", "Time ratio", "Memory ratio")
    for name, work in (
        ("Frequencies in a sweep", sweep),
        ("Frequencies, floating circle", floating_circle),
        ("Frequencies, floating box", floating_box),
        ("Frequencies, hemisphere", hemisphere),
        ("Points on a smooth section", smooth_section),
    ):
        few, many = measure({n: partial(work, n) for n in (200, 2000)}, rounds=2).values()
        memory = f"{many.megabytes / few.megabytes:.2f}"
        row(name, milliseconds(few), megabytes(few), ratio(many, few), memory)


def crowded_points() -> None:
    heading("Crowded, rounded points", "Shape", "Points", "Error", "Time (ms)", "MB", "Ratio")
    for shape in "Ellipse", "Spheroid":
        runs = measure({n: partial(rounded_points, shape, n) for n in (500, 5000, 50_000)})
        for count, run in runs.items():
            row(shape, f"{count:,}", f"{abs(run.value):.0e}", *costs(run, runs[500]))
