"""Plane sections, against constant panels."""

from functools import partial

import multipoles
import numpy as np
import ours
from measuring import measure
from peer_panels import constant_panels, floating_panels
from references import joined, stored, summed
from tables import costs, heading, row

FLOATING_RANGE = 0.02, 4.0  # of νa; it takes in the first two irregular frequencies


def against_constant_panels() -> None:
    heading("Against constant panels", "Solver", "Error", "Time (ms)", "MB", "Ratio")
    a, b, wall = 2, 1, 1.5
    entries = (0, 0), (1, 1), (2, 2), (0, 2)  # symmetry makes the others vanish
    case = {"a": a, "b": b, "h": wall, "boundary": "wall"}
    exact = joined([stored("sabaneev", f"lambda{i + 1}{j + 1}", **case) for i, j in entries])
    panels = {f"{n:,} panels": partial(constant_panels, a, b, wall, n) for n in (250, 1000)}
    runs = measure({"hydrolib": partial(ours.ellipse, a, b, wall), **panels}, rounds=20)
    for name, run in runs.items():
        error = exact.error([run.value[entry] for entry in entries])
        row(name, error, *costs(run, runs["hydrolib"]))


def against_wave_sources() -> None:
    heading(
        "A floating section", "Solver", "Median error", "Worst error", "Time (ms)", "MB", "Ratio"
    )
    nu = np.linspace(*FLOATING_RANGE, 200)
    exact = summed(multipoles.half_circle, nu)
    solve = partial(ours.half_circle, nu)
    base, trial = measure({0: solve, 1: partial(floating_panels, 128, nu)}, rounds=1).values()
    matched = 2 * round(64 * (base.seconds / trial.seconds) ** 0.5)  # its time grows as the square
    panels = {f"{n} panels": partial(floating_panels, n, nu) for n in (32, matched)}
    runs = measure({"hydrolib": solve, **panels}, rounds=3)
    for name, run in runs.items():
        row(name, *exact.median_and_worst(run.value), *costs(run, runs["hydrolib"]))
