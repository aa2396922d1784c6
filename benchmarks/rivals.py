"""The usual tools: Capytaine in three dimensions, and constant panels in two."""

import logging
import time
from functools import cache
from typing import Any

import numpy as np
from scipy.special import expi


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


def floating_panels(count: int, nu: np.ndarray) -> np.ndarray:
    """Added mass + i damping/ω of a half-immersed unit circle, with the deep-water wave source.

    All integrals over the straight panels are exact. What does not depend on ν is found once, and
    symmetry halves the rows.
    """
    corners = np.exp(1j * np.linspace(-np.pi, 0, count + 1))
    middle, step = (corners[1:] + corners[:-1]) / 2, np.diff(corners)
    tangent, targets = step / abs(step), middle[: count // 2, None]
    start, end = (corners[:-1] - targets) / tangent, (corners[1:] - targets) / tangent
    double = np.angle(end / start)
    np.fill_diagonal(double, np.pi)
    single = end.real * np.log(abs(end)) - start.real * np.log(abs(start)) - start.imag * double
    image = corners - targets.conj()
    log = np.log(image)
    double = double - np.diff(log).imag
    single = single - abs(step) - (np.diff(image * (log - 1)) / tangent).real
    velocity = np.column_stack([tangent.imag, -tangent.real])  # sway and heave
    forces = []
    for value in nu:
        wave = np.exp(-1j * value * image)
        source, standing = np.diff(2 * wave * expi(1j * value * image)), np.diff(-2 * np.pi * wave)
        dipoles = double + source.imag + 1j * standing.imag
        integrals = (np.array([2 * np.diff(log) - source, -standing]) / (1j * value * tangent)).real
        known = (single + integrals[0] + 1j * integrals[1]) @ velocity
        left, right = dipoles[:, : count // 2], dipoles[:, : count // 2 - 1 : -1]
        halves = [
            np.linalg.solve(left + s * right, v) for s, v in zip((-1, 1), known.T, strict=True)
        ]
        forces.append(-2 * abs(step[0]) * (velocity[: count // 2].T * halves).sum(axis=1))
    return np.array(forces)


def capytaine_wigley(
    length: float, beam: float, draft: float, omega: np.ndarray, count: int
) -> np.ndarray:
    """Added mass + i damping/ω in heave and pitch, with 16 count² panels."""
    cpt, green = _capytaine()
    along, down = np.meshgrid(
        np.sin(np.linspace(0, np.pi / 2, 4 * count + 1)),
        1 - np.cos(np.linspace(0, np.pi / 2, count + 1)),
    )
    vertices = np.stack(
        [length / 2 * along, beam / 2 * (1 - along**2) * (1 - down**2), -draft * down], axis=-1
    )
    number = np.arange(along.size).reshape(along.shape)
    faces = np.stack([number[:-1, :-1], number[:-1, 1:], number[1:, 1:], number[1:, :-1]], axis=-1)
    quarter = cpt.Mesh(vertices.reshape(-1, 3), faces.reshape(-1, 4))
    mesh = cpt.ReflectionSymmetricMesh(
        cpt.ReflectionSymmetricMesh(quarter, plane="yOz"), plane="xOz"
    )
    body = cpt.FloatingBody(mesh, dofs=cpt.rigid_body_dofs(rotation_center=(0, 0, 0)))
    solver = cpt.BEMSolver(green_function=green, method="direct")

    def coefficient(value: float, mode: str) -> complex:
        problem = cpt.RadiationProblem(body=body, omega=value, radiating_dof=mode, rho=1.0)
        result = solver.solve(problem, keep_details=False)
        return result.added_masses[mode] + 1j * result.radiation_dampings[mode] / value

    return np.array([[coefficient(value, mode) for mode in ("Heave", "Pitch")] for value in omega])
