"""A submerged section that oscillates under waves."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hydrolib._display import Table, Tabular, quantity_table
from hydrolib.geometry._section import Section
from hydrolib.numerics import _checks as check
from hydrolib.numerics._accuracy import warn_if_short
from hydrolib.numerics._arrays import Complexes, Floats, unwrap
from hydrolib.numerics._dispersion import wavenumber
from hydrolib.solvers._dataset import to_dataset
from hydrolib.solvers._plane.field import flow_at, mean_loads
from hydrolib.solvers._plane.green import Boundaries, Water, wave_strength
from hydrolib.solvers._plane.placement import MODES, Placement, mode_amplitudes
from hydrolib.solvers._plane.system import Solution, Solver

if TYPE_CHECKING:
    import xarray

Motion = str | ArrayLike
_MAX_FREQUENCIES = 100_000
_MAX_EXPONENT = 700


@dataclass(frozen=True, eq=False, repr=False)
class Radiation(Tabular):
    """What :func:`radiation` returns. Every array starts with the shape of `omega`.

    A complex amplitude a stands for Re(a exp(-iωt)), and phases refer to x = 0. An axis of length
    2 is for waves that travel towards +x and towards -x, in that order.

    The methods take a `motion`: a mode's name for unit displacement in it, or one complex
    displacement for each mode (m, or rad for roll). They need finite frequencies.
    """

    #: Angular frequency in rad/s.
    omega: float | Floats
    #: Wavenumber in rad/m.
    wavenumber: float | Floats
    #: The modes' names, in the order of the axes below.
    modes: tuple[str, ...]
    #: Per unit length, in kg/m, kg and kg m. The last two axes are the force and the motion.
    added_mass: Floats
    #: The same per second. The force is -added_mass × acceleration - damping × velocity.
    damping: Floats
    #: Complex elevation far away per unit displacement; the last axes are direction and mode.
    wave_amplitude: Complexes
    #: Complex force on the fixed section per unit amplitude of an incident wave, found by solving
    #: the diffraction problem; the last axes are the incident wave's direction and the mode.
    excitation: Complexes
    #: The fixed section's complex reflection coefficient, for each incident direction.
    reflection: Complexes
    #: Its complex transmission coefficient.
    transmission: Complexes
    #: As :attr:`AddedMass.error`, for added_mass + i damping/ω; the largest over all frequencies.
    error: float
    _placement: Placement
    _water: Water
    _solutions: list[Solution]
    _rho: float
    _g: float

    def power(self, motion: Motion) -> float | Floats:
        """The mean power radiated to both sides, in W/m."""
        amplitudes = self._amplitudes(motion)
        work = (amplitudes.conj() @ self.damping @ amplitudes).real
        return unwrap(np.square(self.omega) * work / 2)

    def potential(self, x: ArrayLike, y: ArrayLike, motion: Motion) -> np.ma.MaskedArray:
        """The complex amplitude of the potential in m²/s, masked where there is no water."""
        z = self._placement.local(x, y)
        return self._each(
            motion,
            lambda solution, mix: flow_at(
                solution, self._water, mix, z, False, lambda w: w.real @ [1, 1j]
            ),
        )

    def elevation(self, x: ArrayLike, motion: Motion) -> Complexes:
        """The complex elevation of the surface in m, near field included."""
        omega = np.reshape(self.omega, np.shape(self.omega) + (1,) * np.ndim(x))
        return 1j * omega / self._g * np.asarray(self.potential(x, 0.0, motion))

    def kochin(self, k: ArrayLike, motion: Motion, *, about: ArrayLike = (0, 0)) -> Complexes:
        """Kochin's function ∮ exp(-ikz) dw in m²/s, for real k, with z measured from `about`.

        Here i is the unit of z = x + iy, so the time dependence needs an axis of its own, before
        those of `k`: the coefficients of cos ωt and of sin ωt. Relative to its largest value at
        the same k, the integrand is resolved while k times the section's radius is below about 10.
        """
        k, radius = check.finite("k", k), self._placement.radius
        origin = check.point("about", about) - self._placement.section._centre

        def transform(solution: Solution, mix: Complexes) -> Complexes:
            exponent = -1j * np.outer(radius * solution.basis.points - origin, k)
            small = exponent.real.max(axis=0, initial=0) < _MAX_EXPONENT
            check.require(small, "k", k.ravel(), "small enough for exp(k y) not to overflow")
            g, slope = np.exp(exponent), -1j * radius * k.ravel()
            moments = solution.basis.moments(1j * g, 1j * g * slope)
            moments = moments + 1j * solution.basis.moments(g, g * slope)
            in_time = solution.coefficients @ mix
            return np.reshape([moments @ in_time.real, moments @ in_time.imag], (2, *k.shape))

        return np.asarray(self._each(motion, transform))

    def mean_loads(self, motion: Motion, *, about: ArrayLike = (0, 0)) -> Floats:
        """Mean force along x and y (N/m) and anticlockwise moment (N), on the last axis.

        They are of second order in the motion and leave out hydrostatics. The moment is about the
        point `about`, which is fixed in space and does not follow the section.
        """
        arm = self._placement.section._centre - check.point("about", about)

        def loads(solution: Solution, mix: Complexes) -> Floats:
            force, moment = mean_loads(solution, self._water, mix)
            force /= self._placement.radius
            return np.array([force.real, force.imag, moment + (arm.conjugate() * force).imag])

        return self._rho * np.asarray(self._each(motion, loads))

    def to_xarray(self) -> "xarray.Dataset":
        """The sweep as a dataset with labelled axes and units. Needs the extra ``xarray``.

        The variables have Capytaine's names, but the modes are in lower case, and the wave
        directions 0 and π are its π/2 and 3π/2. To save the complex values as NetCDF, use
        ``capytaine.export_dataset``. See :ref:`datasets`.
        """
        return to_dataset(self, self._water.boundaries.depth * self._placement.radius)

    def _amplitudes(self, motion: Motion) -> Complexes:
        check.require(np.isfinite(self.omega), "omega", self.omega, "finite to describe a motion")
        return mode_amplitudes(motion, self.modes, check.amplitudes)

    def _each(
        self, motion: Motion, compute: Callable[[Solution, Complexes], np.ndarray]
    ) -> np.ma.MaskedArray:
        displacement = self._placement.mode_map(len(self.modes)) @ self._amplitudes(motion)
        mix = np.append(-1j * displacement, [0, 0])  # no incident waves
        pairs = zip(self._solutions, np.ravel(self.omega), strict=True)
        values = np.ma.stack([compute(solution, omega * mix) for solution, omega in pairs])
        return values.reshape(np.shape(self.omega) + values.shape[1:])

    def _table(self) -> Table:
        rows = [("ω", self.omega, "rad/s"), ("wavenumber", self.wavenumber, "rad/m")]
        for name, matrix, suffix in (
            ("added mass", self.added_mass, ""),
            ("damping", self.damping, " per s"),
        ):
            for index, mode in enumerate(self.modes):
                unit = "kg m" if mode == "roll" else "kg/m"
                rows.append((f"{mode} {name}", matrix[..., index, index], unit + suffix))
        return quantity_table("Radiation: diagonal terms", rows, self.error)


def radiation(
    section: Section,
    *,
    omega: ArrayLike,
    depth: float = np.inf,
    about: ArrayLike | None = None,
    pulsation: bool = False,
    rho: float = 1000.0,
    g: float = 9.81,
    rtol: float = 1e-8,
) -> Radiation:
    """Solve the linear radiation and diffraction problems for a submerged section.

    Parameters
    ----------
    section
        The cross-section in m, between the surface y = 0 and the bottom y = -`depth`. Its gap to
        the surface must be at least 1/500 of its width.
    omega
        Up to 100,000 angular frequencies in rad/s, in an array of any shape. At 0 the surface is a
        rigid lid, and at infinity φ = 0 on it.
    pulsation
        Whether to add a fourth mode, a uniform outward displacement of the outline. Its added
        mass has no limit at ω = 0, which is then refused.
    g
        Gravity in m/s².
    about, rho, rtol
        As for :func:`added_mass`.

    Raises
    ------
    ValueError
        If the section is not clear of the surface and the bottom, or a frequency is negative.

    Warns
    -----
    AccuracyWarning
        Once, if `rtol` is not reached at some frequency.

    Examples
    --------
    >>> import hydrolib as hl
    >>> cylinder = hl.Section.circle(1).translated(0, -2)
    >>> hl.radiation(cylinder, omega=1.0, rho=1.0, g=1.0).damping.diagonal().round(6)[:2]
    array([0.495472, 0.495472])
    """
    placement = Placement.checked(section, about)
    rho, g, rtol = check.size("rho", rho), check.size("g", g), check.tolerance(rtol)
    omega = check.real("omega", omega)
    check.require(omega >= 0, "omega", omega, "zero, positive or infinite")
    check.require((omega > 0) | (not pulsation), "omega", omega, "positive if pulsation=True")
    check.require(0 < omega.size <= _MAX_FREQUENCIES, "omega's size", omega.size, "1 to 100,000")
    boundaries = _submerged(placement, depth)
    nu = np.where(omega < 1e100, np.minimum(omega, 1e100) ** 2 / g * placement.radius, np.inf)
    waves = bool(np.isfinite(nu).any())
    solver = Solver(section._shape, boundaries, rtol, waves=waves, pulsation=pulsation)
    solutions, errors = zip(*(solver.solve(value) for value in nu.ravel()), strict=True)
    warn_if_short(max(errors), rtol)

    modes = MODES[: 3 + pulsation]
    count, to_local = len(modes), placement.mode_map(len(modes))
    forces = np.reshape([solution.forces for solution in solutions], (*nu.shape, count, -1))
    forces = rho * to_local.T @ forces
    impedance = forces[..., :count] @ to_local
    k = wavenumber(nu, boundaries.depth)
    # From here on the two limits are given a harmless wavenumber; their wave terms are all zero.
    travels = ((nu > 0) & (nu < np.inf))[..., None]
    finite_nu, finite_k = (np.where(travels, value[..., None], 1.0) for value in (nu, k))
    on_surface = 1 + np.exp(-2 * finite_k * boundaries.depth)
    phase = np.exp(1j * finite_k * section.centroid[0] / placement.radius * np.array([1, -1]))
    moments = np.reshape([solution.waves for solution in solutions], (*nu.shape, 2, -1))
    strength = wave_strength(finite_nu, finite_k, boundaries.depth)[..., None]
    far = -0.5j / np.pi * strength * (np.array([[1, -1j], [1, 1j]]) @ moments)
    elevation = (finite_nu * on_surface / phase / placement.radius)[..., None]
    return Radiation(
        omega=unwrap(omega),
        wavenumber=unwrap(k / placement.radius),
        modes=modes,
        added_mass=impedance.real,
        damping=np.where(np.isfinite(omega), omega, 0)[..., None, None] * impedance.imag,
        wave_amplitude=elevation * far[..., :count] @ to_local,
        excitation=(g * phase / on_surface)[..., None] * forces[..., count:].swapaxes(-1, -2),
        reflection=far[..., [1, 0], [count, count + 1]] * phase**2,
        transmission=1 + far[..., [0, 1], [count, count + 1]],
        error=max(errors),
        _placement=placement,
        _water=solver.water,
        _solutions=list(solutions),
        _rho=rho,
        _g=g,
    )


def _submerged(placement: Placement, depth: float) -> Boundaries:
    depth = check.distance("depth", depth)
    surface = placement.level("the surface", 0.0)
    bottom = None if depth == np.inf else placement.level("the bottom", -depth)
    if surface < 0 or (bottom or 0) > 0:
        raise ValueError(
            f"the section must lie between the surface y = 0 and the bottom y = {-depth:g}, but "
            f"its centroid is at y = {placement.section.centroid[1]:.12g}"
        )
    return Boundaries(bottom, surface)
