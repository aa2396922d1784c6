"""The added-mass matrix of a section near horizontal boundaries."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydrolib._display import Table, Tabular, matrix_table
from hydrolib.geometry._section import Section
from hydrolib.numerics import _checks as check
from hydrolib.numerics._accuracy import warn_if_short
from hydrolib.numerics._arrays import Floats
from hydrolib.solvers._plane.field import flow_at
from hydrolib.solvers._plane.green import Boundaries, Water
from hydrolib.solvers._plane.placement import MODES, Placement, mode_amplitudes
from hydrolib.solvers._plane.system import Solution, Solver


@dataclass(frozen=True, eq=False, repr=False)
class AddedMass(Tabular):
    """What :func:`added_mass` returns.

    The flow methods take points `x`, `y`, which broadcast, and a `motion`: a mode's name for unit
    velocity in it, or the three velocities (m/s, m/s, rad/s). They return masked arrays, masked
    inside the section and beyond a boundary; a point exactly on the outline may be masked too.
    Close to the section, the flow is accurate to about the square root of `error`.
    """

    #: Per unit length, in kg/m, kg and kg m, for sway, heave and roll.
    matrix: Floats
    #: Estimated error of each entry ij, relative to the root of the product of entries ii and jj.
    #: Here a diagonal entry counts as at least 1% of the largest, roll being taken about the
    #: centroid and measured at the section's farthest point.
    error: float
    _placement: Placement
    _water: Water
    _solution: Solution

    def potential(self, x: ArrayLike, y: ArrayLike, motion: str | ArrayLike) -> np.ma.MaskedArray:
        """The velocity potential in m²/s."""
        return self._flow(x, y, motion, derivative=False).real

    def stream_function(
        self, x: ArrayLike, y: ArrayLike, motion: str | ArrayLike
    ) -> np.ma.MaskedArray:
        """The stream function in m²/s, whose contours are the streamlines."""
        return self._flow(x, y, motion, derivative=False).imag

    def velocity(
        self, x: ArrayLike, y: ArrayLike, motion: str | ArrayLike
    ) -> tuple[np.ma.MaskedArray, np.ma.MaskedArray]:
        """The water's velocity along x and along y, in m/s."""
        slope = self._flow(x, y, motion, derivative=True)
        return slope.real, -slope.imag

    def _flow(
        self, x: ArrayLike, y: ArrayLike, motion: str | ArrayLike, derivative: bool
    ) -> np.ma.MaskedArray:
        velocities = mode_amplitudes(motion, MODES[:3], check.finite)
        mix = self._placement.mode_map(3) @ velocities / self._placement.radius**derivative
        z = self._placement.local(x, y)
        return flow_at(
            self._solution, self._water, np.append(mix, [0j, 0j]), z, derivative, lambda w: w[:, 0]
        )

    def _table(self) -> Table:
        return matrix_table("Added mass in kg/m, kg and kg m", MODES[:3], self.matrix, self.error)


def added_mass(
    section: Section,
    *,
    wall: float | None = None,
    free_surface: float | None = None,
    about: ArrayLike | None = None,
    rho: float = 1000.0,
    rtol: float = 1e-8,
) -> AddedMass:
    """The added masses of a long cylinder, and its flow, with no circulation.

    Parameters
    ----------
    section
        The cross-section, in m.
    wall, free_surface
        The y of a rigid plane, and of a plane on which φ = 0, above or below the section. With
        both, the section must lie between them; with neither, the water is unbounded.
    about
        The centre of roll (x, y); by default the centroid.
    rho
        Density in kg/m³.
    rtol
        The relative error to reach, from 1e-13 to 0.1.

    Raises
    ------
    ValueError
        If the section touches or crosses a boundary, or is not between the two, or if they are
        closer together than 1/500 of its width.

    Warns
    -----
    AccuracyWarning
        If `rtol` is not reached, as for a very thin section that almost lies on a boundary.

    Examples
    --------
    >>> import hydrolib as hl
    >>> result = hl.added_mass(hl.Section.ellipse(2, 1), wall=1.5, rho=1.0)
    >>> result.matrix.diagonal().round(6)
    array([ 4.497345, 18.789229,  4.296857])
    """
    placement = Placement.checked(section, about)
    rho, rtol = check.size("rho", rho), check.tolerance(rtol)
    wall_level, surface_level = (
        None if y is None else placement.level(name, check.number(name, y))
        for name, y in [("wall", wall), ("free_surface", free_surface)]
    )
    if wall_level and surface_level and wall_level * surface_level > 0:
        raise ValueError(
            f"the section must lie between wall={wall} and free_surface={free_surface}, "
            f"but its centroid is at y = {section.centroid[1]:.12g}"
        )
    boundaries = Boundaries(wall_level, surface_level)
    solver = Solver(section._shape, boundaries, rtol, waves=False, pulsation=False)
    solution, error = solver.solve(np.inf)
    warn_if_short(error, rtol)
    modes = placement.mode_map(3)
    matrix = rho * modes.T @ solution.forces[:, :3].real @ modes
    return AddedMass(matrix, error, placement, solver.water, solution)
