"""Constant panels in two dimensions: the usual method, vectorised."""

import numpy as np
from scipy.special import expi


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
