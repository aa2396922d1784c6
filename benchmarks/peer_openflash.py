"""OpenFLASH, which matches eigenfunctions round stepped cylinders in heave.

It needs NumPy 1 and hydrolib needs NumPy 2, so `make bench` gives it an environment of its own.
"""

import sys
from pathlib import Path

import numpy as np

ENVIRONMENT = Path(sys.prefix, "openflash")
PYTHON = str(ENVIRONMENT / "bin" / "python")


def is_installed() -> bool:
    return (ENVIRONMENT / "installed").exists()


def cylinder_heave(wavenumber: float, depth: float, inner: int, outer: int) -> float:
    """The added mass for unit radius and draft at K = ω²/g, with so many terms in each region."""
    import openflash  # type: ignore[import-not-found]

    geometry = openflash.BasicRegionGeometry.from_vectors(
        a=np.ones(1), d=np.ones(1), h=depth, NMK=[inner, outer], heaving_map=[True]
    )
    problem = openflash.MEEMProblem(geometry)
    engine = openflash.MEEMEngine([problem])
    k = openflash.wavenumber(np.sqrt(openflash.g * wavenumber), depth)
    solution = engine.solve_linear_system_multi(problem, k)
    return float(engine.compute_hydrodynamic_coefficients(problem, solution, k, rho=1)[0]["real"])
