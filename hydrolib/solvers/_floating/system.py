"""Solving a floating hull at each frequency, and refining until two orders agree."""

from dataclasses import dataclass

import numpy as np

from hydrolib.geometry._hull import Hull
from hydrolib.numerics._arrays import Complexes, Floats
from hydrolib.numerics._dispersion import wavenumber
from hydrolib.solvers._floating.boundary import COARSE, FINE, LONG_WAVES, Boundary, Layout
from hydrolib.solvers._mesh import disagreement, mode_scales
from hydrolib.solvers._sweep import WORTH_FACTORING, Sweep

_WIDEST_BAND = 1e3  # ratio of the wavenumbers that share one set of panels
_SAFETY = 3  # beside a sharp edge, the higher order removes only part of the error
_ROUNDING = 1e-13
_MOST_PASSES = 3
_DIRECTIONS = np.array([1, -1])


@dataclass(frozen=True)
class Solution:
    """The columns are the modes at unit velocity, then waves incident from the left and right."""

    potentials: Complexes  # at the nodes, without the incident waves
    velocities: Complexes
    forces: Complexes  # -∫ φ_j n_i ds, with the incident waves
    far: Complexes  # φ on the surface, far to the right and far to the left
    radiated: Floats  # the imaginary part of the modes' forces, found from their waves


def travelling_waves(z: Complexes, k: float, depth: float) -> tuple[Complexes, Complexes, float]:
    """Z(y) exp(±ikx) and its derivative along y, in columns; and k ∫ Z² dy."""
    thickness = min(k * depth, 400.0)
    direct, reflected = np.exp(k * z.imag), np.exp(-k * (z.imag + 2 * depth))
    phase = np.exp(1j * k * np.outer(z.real, _DIRECTIONS)) / (1 + np.exp(-2 * thickness))
    norm = (np.tanh(thickness) + thickness * (1 / np.cosh(thickness)) ** 2) / 2
    return (direct + reflected)[:, None] * phase, k * (direct - reflected)[:, None] * phase, norm


def solve_at(boundary: Boundary, nu: float, sweep: Sweep | None = None) -> Solution:
    count = len(boundary.points)
    waves = slopes = np.zeros((count, 2), dtype=complex)
    norm = 1.0
    if nu < np.inf:
        k = float(wavenumber(nu, boundary.depth))
        waves, rising, norm = travelling_waves(boundary.points, k, boundary.depth)
        normals = boundary.normals[:, None]
        slopes = 1j * k * _DIRECTIONS * waves * normals.real + rising * normals.imag
    velocities = np.hstack([boundary.velocities, -slopes])
    potentials = (sweep or boundary).solve(nu, velocities)
    total = potentials[:count] + np.hstack([np.zeros((count, 3)), waves])
    forces = -(boundary.velocities.T * np.abs(boundary.steps)) @ total
    # Green's identity with the wave that travels the other way picks out each far wave.
    far = boundary.projected(waves, slopes, potentials[:count], velocities)[::-1] / (2j * norm)
    radiated = norm * (far[:, :3].conj().T @ far[:, :3]).real
    return Solution(potentials, velocities, forces, far, radiated)


def _error(coarse: Solution, fine: Solution) -> float:
    scale = mode_scales(fine.forces)
    change = disagreement(coarse.forces[:, :3], fine.forces[:, :3], scale)
    energy = np.abs(fine.forces[:, :3].imag - fine.radiated) / np.outer(scale, scale)
    scattering = np.abs(fine.far[:, 3:] - coarse.far[:, 3:])
    return _SAFETY * max(change, energy.max(), scattering.max()) + _ROUNDING


def converge(
    layout: Layout, probes: Floats, rtol: float
) -> tuple[Layout, list[Boundary], list[Solution], Floats]:
    """Refine for a few frequencies. Returns the two boundaries, fine solutions and their errors."""
    history: list[float] = []
    while True:
        boundaries = [Boundary(layout, order) for order in (COARSE, FINE)]
        coarse, fine = ([solve_at(b, nu) for nu in probes] for b in boundaries)
        errors = np.array(list(map(_error, coarse, fine)))
        history.append(errors.max())
        if history[-1] <= rtol or len(history) > 3 and history[-1] > history[-4] / 2:
            break
        worst = fine[errors.argmax()]
        potentials = worst.potentials[:, :3] / mode_scales(worst.forces)
        if probes[0] == np.inf:
            potentials[len(boundaries[1].points) :] = 0
        if (refined := layout.refined(potentials[boundaries[1].real])) is None:
            break
        layout = refined
    return layout, boundaries, fine, errors


def solve(hull: Hull, depth: float, nu: Floats, rtol: float) -> tuple[Complexes, Complexes, float]:
    """The forces and the far waves at each frequency, and the largest error."""
    distinct, positions = np.unique(nu, return_inverse=True)
    results = [
        row for band in _bands(distinct, depth) for row in _solve_band(hull, depth, band, rtol)
    ]
    forces, far, errors = map(np.array, zip(*results, strict=True))
    return forces[positions], far[positions], float(errors.max())


def _bands(nu: Floats, depth: float) -> list[Floats]:
    """Rising frequencies, in groups that can share their panels. Infinity is alone."""
    finite = nu[nu < np.inf]
    k = wavenumber(finite, depth)
    band = np.log(k.max(initial=1e-300) / k) // np.log(_WIDEST_BAND)
    band[k * depth < LONG_WAVES] = -1
    groups = [*np.split(finite, np.flatnonzero(np.diff(band)) + 1), nu[len(finite) :]]
    return [group for group in groups if len(group)]


def _solve_band(
    hull: Hull, depth: float, nu: Floats, rtol: float
) -> list[tuple[Complexes, Complexes, float]]:
    layout, probes = Layout.first(hull, depth, nu, rtol), np.unique(nu[[0, len(nu) // 2, -1]])
    for _ in range(_MOST_PASSES):
        layout, boundaries, solutions, errors = converge(layout, probes, rtol)
        if len(probes) == len(nu):
            return list(map(_summary, solutions, errors))
        sweeps: list[Sweep | None] = [None, None]
        if len(nu) > WORTH_FACTORING and not layout.closed:
            sweeps = [Sweep(b.equations, np.sqrt(nu[0] * nu[-1])) for b in boundaries]
        rows = []
        for value in nu:
            coarse, fine = map(solve_at, boundaries, (value, value), sweeps)
            rows.append(_summary(fine, _error(coarse, fine)))
        worst = int(np.argmax([row[2] for row in rows]))
        if rows[worst][2] <= rtol or errors.max() > rtol or nu[worst] in probes:
            break
        probes = np.union1d(probes, nu[worst])  # a resonance that the first probes missed
    return rows


def _summary(solution: Solution, error: float) -> tuple[Complexes, Complexes, float]:
    """A small damping would drown in the forces' error, so it is taken from the waves."""
    forces = solution.forces.copy()
    forces[:, :3] = forces[:, :3].real + 1j * solution.radiated
    return forces, solution.far, error
