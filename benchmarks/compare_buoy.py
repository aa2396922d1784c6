"""Bodies of revolution in waves, against Capytaine and OpenFLASH."""

from collections.abc import Callable, Sequence
from functools import partial

import multipoles
import numpy as np
import ours
import peer_capytaine
import peer_openflash
from measuring import Work, measure
from peer_capytaine import Hull
from references import joined, stored, summed
from tables import costs, heading, row

SURGE, HEAVE, PITCH = range(3)
COSTS = "Time (ms)", "MB", "Ratio"
HEMISPHERES = [Hull("spheroid", rings, 4 * rings, grading=1.5) for rings in (16, 32)]
CYLINDERS = [Hull("cylinder", rings, rings, grading=2) for rings in (32, 64)]
OPENFLASH_TERMS = (30, 45), (100, 150), (400, 600)  # in proportion to the two depths of water
LOOSE_RTOL = 1e-4


def hemisphere_sweep() -> None:
    heading("A buoy in waves", "Solver", "Median error", "Worst error", *COSTS)
    wavenumbers = np.linspace(0.05, 5, 100)
    exact = summed(multipoles.hemisphere, wavenumbers)
    works = {"hydrolib": partial(ours.hemisphere, wavenumbers)}
    runs = measure(works | _capytaine(HEMISPHERES, wavenumbers, np.inf), rounds=2)
    for name, run in runs.items():
        errors = exact.median_and_worst(_surge_and_heave(*run.value))
        row(name, *errors, *costs(run, runs["hydrolib"]))


def hemisphere_at_one_frequency() -> None:
    heading("One frequency", "Solver", "Error", *COSTS)
    wavenumbers = np.ones(1)
    exact = summed(multipoles.hemisphere, wavenumbers)
    works = _hydrolib(partial(ours.hemisphere, wavenumbers))
    runs = measure(works | _capytaine(HEMISPHERES, wavenumbers, np.inf))
    for name, run in runs.items():
        row(name, exact.error(_surge_and_heave(*run.value)), *costs(run, runs["hydrolib"]))


def cylinder() -> None:
    heading("A truncated cylinder", "Solver", "Error in heave", "In surge and pitch", *COSTS)
    wavenumbers, depth = np.ones(1), 3.0
    case = {"shape": "cylinder", "radius": 1, "draft": 1, "depth": depth, "omega": 1}
    heave = stored("buoy", "added_mass", mode="heave", **case)
    wanted = [("added_mass", mode) for mode in ("surge", "pitch", "surge-pitch")]
    wanted += [("damping", "surge-pitch"), ("force", "pitch")]
    others = joined([stored("buoy", quantity, mode=mode, **case) for quantity, mode in wanted])
    works = _hydrolib(partial(ours.cylinder, wavenumbers, depth))
    works |= _capytaine(CYLINDERS, wavenumbers, depth)
    heave_only = _openflash(wavenumbers[0], depth)
    interpreters = dict.fromkeys(heave_only, peer_openflash.PYTHON)
    runs = measure(works | heave_only, rounds=3, interpreters=interpreters)
    base = runs["hydrolib"]
    for name in works:
        run = runs[name]
        (coefficients,), (excitation,) = run.value
        mass, damping = coefficients.real, coefficients.imag  # ω = 1
        found = [mass[SURGE, SURGE], mass[PITCH, PITCH], mass[SURGE, PITCH]]
        found += [damping[SURGE, PITCH], abs(excitation[PITCH])]
        row(name, heave.error(mass[HEAVE, HEAVE]), others.error(found), *costs(run, base))
    for name in heave_only:
        row(name, heave.error(runs[name].value), "not solved", *costs(runs[name], base))
    if not heave_only:
        row("OpenFLASH", "not installed", "", "", "", "")


def _hydrolib(solve: Callable[..., object]) -> dict[str, Work]:
    loose = partial(solve, rtol=LOOSE_RTOL)
    return {"hydrolib": solve, f"hydrolib, `rtol={LOOSE_RTOL:.0e}`": loose}


def _capytaine(hulls: Sequence[Hull], wavenumbers: np.ndarray, depth: float) -> dict[str, Work]:
    return {
        f"Capytaine, {hull}, {label}": partial(
            peer_capytaine.in_waves, hull, wavenumbers, depth, keep_mesh
        )
        for hull in hulls
        for label, keep_mesh in (("first", False), ("repeated", True))
    }


def _openflash(wavenumber: float, depth: float) -> dict[str, Work]:
    if not peer_openflash.is_installed():
        return {}
    solve = partial(peer_openflash.cylinder_heave, float(wavenumber), depth)
    return {f"OpenFLASH, {m} + {n} terms": partial(solve, m, n) for m, n in OPENFLASH_TERMS}


def _surge_and_heave(coefficients: np.ndarray, excitation: np.ndarray) -> np.ndarray:
    """The columns of `multipoles.hemisphere`. A sphere's pitch moves no water."""
    modes = [SURGE, HEAVE]
    return np.hstack([coefficients[:, modes, modes], excitation[:, modes]])
