"""A section that oscillates under waves, or on them."""

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.geometry._section import Section
from hydrolib.numerics import _checks as check
from hydrolib.numerics._accuracy import warn_if_short
from hydrolib.numerics._arrays import Complexes, Floats, unwrap
from hydrolib.numerics._dispersion import wavenumber
from hydrolib.solvers._floating import system as floating
from hydrolib.solvers._floating.field import WaveFlow
from hydrolib.solvers._plane import submerged
from hydrolib.solvers._plane.green import Boundaries
from hydrolib.solvers._plane.placement import MODES, Placement
from hydrolib.solvers._radiation_result import Radiation
from hydrolib.solvers._response import Hydrostatics

_MAX_FREQUENCIES = 100_000
_LONGEST_WAVE, _SHORTEST_WAVE = 1e-10, 1e6  # wavenumber times a floating hull's radius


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
    """Solve the linear radiation and diffraction problems for a submerged or floating section.

    Parameters
    ----------
    section
        The cross-section in m, above the bottom y = -`depth`. If it crosses the surface y = 0, or
        its deck lies on it, it floats, and only its part below counts. Otherwise its gap to the
        surface must be at least 1/500 of its width.
    omega
        Up to 100,000 angular frequencies in rad/s, in an array of any shape. At 0 the surface is a
        rigid lid, and at infinity φ = 0 on it. A floating section has no limit at 0.
    pulsation
        Whether to add a fourth mode, a uniform outward displacement of the outline. Its added
        mass has no limit at ω = 0, which is then refused. The section must be submerged.
    g
        Gravity in m/s².
    about, rho, rtol
        As for :func:`added_mass`.

    Raises
    ------
    ValueError
        If the section is not clear of the bottom, is out of the water, or floats in two parts; or
        if a frequency is negative.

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
    >>> half_immersed = hl.radiation(hl.Section.circle(1), omega=1.0, rho=1.0, g=1.0)
    >>> half_immersed.added_mass.diagonal().round(6)[:2]
    array([0.599699, 0.950295])
    """
    placement = Placement.checked(section, about, surface=0.0)
    rho, g, rtol = check.size("rho", rho), check.size("g", g), check.tolerance(rtol)
    omega = check.real("omega", omega)
    check.require(omega >= 0, "omega", omega, "zero, positive or infinite")
    check.require((omega > 0) | (not pulsation), "omega", omega, "positive if pulsation=True")
    check.require(0 < omega.size <= _MAX_FREQUENCIES, "omega's size", omega.size, "1 to 100,000")
    depth = check.distance("depth", depth)
    nu = np.where(omega < 1e100, np.minimum(omega, 1e100) ** 2 / g, np.inf)
    local_nu = nu.ravel() * placement.radius
    flow: WaveFlow | submerged.SubmergedFlow
    if placement.hull:
        local_depth = placement.depth_below("the bottom", -depth)
        _check_afloat(omega, wavenumber(local_nu, local_depth), pulsation)
        forces, far, error = floating.solve(placement.hull, local_depth, local_nu, rtol)
        flow = WaveFlow(placement.hull, local_depth, local_nu, rtol)
    else:
        boundaries = _around_submerged(placement, depth)
        forces, far, error, flow = submerged.solve(
            section._shape, boundaries, local_nu, rtol, pulsation
        )
    warn_if_short(error, rtol)

    modes, k = MODES[: 3 + pulsation], wavenumber(nu, depth)
    to_local = placement.mode_map(len(modes))
    forces = rho * to_local.T @ forces.reshape(*omega.shape, len(modes), -1)
    radiation_forces, wave_forces = np.split(forces, [len(modes)], axis=-1)
    radiated, scattered = np.split(far.reshape(*omega.shape, 2, -1), [len(modes)], axis=-1)
    impedance = radiation_forces @ to_local
    arrival = _phases_at(placement.centre.real, k)[..., None]
    reflection, transmission = _reflection_and_transmission(scattered)
    return Radiation(
        omega=unwrap(omega),
        wavenumber=unwrap(k),
        modes=modes,
        added_mass=impedance.real,
        damping=_finite(omega)[..., None, None] * impedance.imag,
        wave_amplitude=_finite(nu)[..., None, None] * radiated @ to_local / arrival,
        excitation=g * arrival * wave_forces.swapaxes(-1, -2),
        reflection=reflection * arrival[..., 0] ** 2,
        transmission=transmission,
        error=error,
        _placement=placement,
        _flow=flow,
        _statics=_hydrostatics(placement, rho, g),
        _depth=depth,
        _rho=rho,
    )


def _finite(values: Floats) -> Floats:
    """At infinite frequency these multiply terms that vanish faster."""
    return np.where(np.isfinite(values), values, 0.0)


def _phases_at(x: float, k: Floats) -> Complexes:
    """Of the waves towards +x and -x, relative to x = 0."""
    return np.exp(1j * x * _finite(k)[..., None] * np.array([1, -1]))


def _reflection_and_transmission(scattered: Complexes) -> tuple[Complexes, Complexes]:
    """The last axes are the directions of the scattered wave and of the incident one."""
    backwards, onwards = (
        np.diagonal(waves, axis1=-2, axis2=-1) for waves in (scattered[..., ::-1, :], scattered)
    )
    return backwards, 1 + onwards


def _hydrostatics(placement: Placement, rho: float, g: float) -> Hydrostatics:
    hull, radius = placement.hull, placement.radius
    area, centroid = hull.buoyancy if hull else (placement.section.area / radius**2, 0j)
    beam = 2 * hull.half_beam * radius if hull else 0.0
    return Hydrostatics(
        mass=rho * area * radius**2,
        buoyancy=placement.centre + radius * centroid,
        waterplane_mass=rho * beam,
        waterplane_inertia=rho * beam**3 / 12,
        flotation=placement.centre.real,
        pivot=placement.pivot,
        g=g,
    )


def _check_afloat(omega: Floats, local_k: Floats, pulsation: bool) -> None:
    if pulsation:
        raise ValueError("pulsation=True needs a submerged section, and this one floats")
    rule = "positive for a floating section, whose heave pumps water to infinity at ω = 0"
    check.require(omega > 0, "omega", omega, rule)
    in_range = (local_k >= _LONGEST_WAVE) & (local_k <= _SHORTEST_WAVE) | (local_k == np.inf)
    rule = "infinite, or such that the wavenumber times the hull's size is from 1e-10 to 1e6"
    check.require(in_range, "omega", omega.ravel(), rule)


def _around_submerged(placement: Placement, depth: float) -> Boundaries:
    surface = placement.level("the surface", 0.0)
    bottom = None if depth == np.inf else placement.level("the bottom", -depth)
    if surface < 0 or (bottom or 0) > 0:
        raise ValueError(
            f"the section must lie between the surface y = 0 and the bottom y = {-depth:g}, but "
            f"its centroid is at y = {placement.section.centroid[1]:.12g}"
        )
    return Boundaries(bottom, surface)
