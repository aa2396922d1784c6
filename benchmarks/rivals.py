"""The usual tools: Capytaine in three dimensions, and constant panels in two."""

import logging
import time
from functools import cache
from typing import Any

import numpy as np


@cache
def _capytaine() -> tuple[Any, Any]:
    """The import and the one-off tabulation, which the timings leave out."""
    import capytaine

    logging.getLogger("capytaine").setLevel(logging.ERROR)
    return capytaine, capytaine.Delhommeau()


def capytaine_spheroid(
    draft: float, mode: str, depth: float, side: int, stretch: float = 1.0
) -> tuple[float, float]:
    """The added mass with side² panels, and the seconds spent in the solve alone.

    The waterline's semi-axes are `stretch` and 1. Rotation symmetry is used if they are equal.
    """
    cpt, green = _capytaine()
    angle = np.linspace(0, np.pi / 2, side + 1)
    profile = np.column_stack([np.sin(angle), 0 * angle, -draft * np.cos(angle)])
    mesh = cpt.RotationSymmetricMesh.from_profile_points(profile, n=side)
    if stretch != 1:
        whole = mesh.merged()
        mesh = cpt.Mesh(whole.vertices * [stretch, 1, 1], whole.faces)
    body = cpt.FloatingBody(mesh, dofs=cpt.rigid_body_dofs(rotation_center=(0, 0, 0)))
    problem = cpt.RadiationProblem(
        body=body, omega=np.inf, water_depth=depth, radiating_dof=mode, rho=1.0
    )
    solver = cpt.BEMSolver(green_function=green, method="direct")
    start = time.perf_counter()
    mass = solver.solve(problem, keep_details=False).added_masses[mode]
    return float(mass), time.perf_counter() - start


def constant_panels(a: float, b: float, wall: float, count: int) -> np.ndarray:
    """The added-mass matrix of an ellipse below a wall, from sources on straight panels."""
    angle = np.linspace(0, 2 * np.pi, count + 1)
    corners = a * np.cos(angle) + 1j * b * np.sin(angle)
    middle, step = (corners[1:] + corners[:-1]) / 2, np.diff(corners)
    normal = -1j * step / abs(step)
    single, double = np.zeros((2, count, count))
    for target in middle, middle.conj() + 2j * wall:
        local = (corners[:-1] - target[:, None]) * (abs(step) / step)
        log_distance = np.log(abs(corners - target[:, None]))
        subtended = np.angle((local + abs(step)) * local.conj())
        single += (local.real + abs(step)) * log_distance[:, 1:] - local.real * log_distance[:, :-1]
        single -= abs(step) + local.imag * subtended
        if target is middle:
            np.fill_diagonal(subtended, np.pi)
        double += subtended
    velocity = np.column_stack([normal.real, normal.imag, (middle.conj() * normal).imag])
    potential = np.linalg.solve(double, single @ velocity)
    return -(velocity.T * abs(step)) @ potential
