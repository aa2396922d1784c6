"""Bodies of revolution at infinite frequency, against Capytaine."""

from functools import partial
from itertools import product

import numpy as np
import ours
import peer_capytaine
from measuring import Run, Work, measure
from peer_capytaine import Hull
from references import hemisphere_surge_at_impact, stored
from tables import heading, megabytes, milliseconds, ratio, row

from hydrolib.papers import blokh

NEARLY_INFINITE = 1e4  # a wavenumber at which Capytaine can use its better fit for finite depth


def against_capytaine() -> None:
    heading(
        "Impact against Capytaine",
        *("Case", "Solver", "Error", "First (ms)", "Ratio", "Repeated (ms)", "Ratio", "MB"),
    )
    sphere = stored("norkin", "added_mass", body="sphere", radius=1, depth=1.5)
    spheroid = stored("norkin", "added_mass", body="spheroid", radius=1, draft=0.5, depth=1)
    for name, draft, mode, depth, exact in [
        ("Hemisphere, surge, deep", 1.0, "Surge", np.inf, hemisphere_surge_at_impact()),
        ("Hemisphere, heave, depth 1.5", 1.0, "Heave", 1.5, sphere),
        ("Spheroid of draft 0.5, heave, depth 1", 0.5, "Heave", 1.0, spheroid),
    ]:
        works: dict[object, Work] = {"hydrolib": partial(ours.spheroid_impact, draft, mode, depth)}
        wavenumbers = [np.inf] if depth == np.inf else [np.inf, NEARLY_INFINITE]
        hulls = [Hull("spheroid", rings, 4 * rings, grading=2, draft=draft) for rings in (16, 32)]
        for k, hull, keep_mesh in product(wavenumbers, hulls, (False, True)):
            works[k, hull, keep_mesh] = partial(
                peer_capytaine.impact, hull, mode, depth, k, keep_mesh
            )
        runs = measure(works, rounds=3)
        base = runs["hydrolib"]
        row(name, "hydrolib", exact.error(base.value), *_times(base, base, base), megabytes(base))
        for k, hull in product(wavenumbers, hulls):
            first, repeated = runs[k, hull, False], runs[k, hull, True]
            solver = f"{hull}" if k == np.inf else f"{hull}, K = {k:,.0f}"
            times = _times(first, repeated, base)
            row("", solver, exact.error(first.value), *times, megabytes(first))


def _times(first: Run, repeated: Run, base: Run) -> tuple[str, ...]:
    return milliseconds(first), ratio(first, base), milliseconds(repeated), ratio(repeated, base)


def check_blokh() -> None:
    heading(
        "Blokh's horizontal axis", "a/b", "Mode", "Series", "1,024 panels", "4,096", "Extrapolated"
    )
    for a in 0.5, 2.0:
        series = blokh.horizontal_axis(a, 1)
        units = 2 / 3 * np.pi * a * np.array([1, 1, (a**2 + 1) / 5])
        coarse, middle, fine = (
            peer_capytaine.horizontal_spheroid(a, side) / units for side in (16, 32, 64)
        )
        limit = fine - (fine - middle) ** 2 / (fine - 2 * middle + coarse)
        exact = series.lambda_x, series.lambda_y, series.lambda_zz
        for mode, *numbers in zip(
            ("Surge", "Sway", "Yaw"), exact, middle, fine, limit, strict=True
        ):
            row(a, mode, *(f"{number:.5f}" for number in numbers))
