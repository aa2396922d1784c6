"""The result of a radiation sweep, and what can be asked of it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hydrolib._display import Table, Tabular, quantity_table
from hydrolib.numerics import _checks as check
from hydrolib.numerics._arrays import Complexes, Floats, unwrap
from hydrolib.solvers._dataset import to_dataset
from hydrolib.solvers._floating.field import WaveFlow
from hydrolib.solvers._plane.placement import Placement, mode_amplitudes
from hydrolib.solvers._plane.submerged import SubmergedFlow
from hydrolib.solvers._response import Hydrostatics, mode_matrix

if TYPE_CHECKING:
    import xarray

Motion = str | ArrayLike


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
    _flow: SubmergedFlow | WaveFlow
    _statics: Hydrostatics
    _depth: float
    _rho: float

    @property
    def displaced_mass(self) -> float:
        """The mass of the water that the section displaces, in kg/m."""
        return self._statics.mass

    @property
    def metacentre(self) -> float:
        """The height y below which the centre of mass must lie for stability, in m."""
        return self._statics.metacentre

    def inertia_matrix(self, *, centre_of_mass: float, gyradius: float) -> Floats:
        """The section's own 3 × 3 mass matrix, for the loading described in :meth:`response`."""
        return self._statics.inertia(centre_of_mass, gyradius)

    def hydrostatic_stiffness(self, *, centre_of_mass: float) -> Floats:
        """The 3 × 3 restoring matrix of buoyancy and weight, in N/m², N/m and N."""
        return self._statics.stiffness(centre_of_mass)

    def response(
        self,
        *,
        centre_of_mass: float,
        gyradius: float,
        stiffness: ArrayLike = 0,
        damping: ArrayLike = 0,
    ) -> Complexes:
        """The complex motion per unit amplitude of an incident wave, shaped like `excitation`.

        The section's mass is the displaced one. Sway and heave are those of the centre of roll.

        Parameters
        ----------
        centre_of_mass
            Its height y in m. It lies on the vertical through the centre of buoyancy.
        gyradius
            The radius of gyration about it, in m.
        stiffness, damping
            Of a mooring or a damper, per unit length: one number for every mode, one for each, or
            a 3 × 3 matrix.

        Warns
        -----
        AccuracyWarning
            If the loading is unstable. The message gives the metacentric height GM.
        """
        if len(self.modes) > 3:
            raise ValueError("response is for a rigid section; solve with pulsation=False")
        omega = check.positive("omega, for a response,", self.omega)[..., None, None]
        mooring, damper = mode_matrix("stiffness", stiffness), mode_matrix("damping", damping)
        inertia = self._statics.inertia(centre_of_mass, gyradius) + self.added_mass
        restoring = self._statics.stiffness(centre_of_mass) + mooring
        self._statics.warn_if_unstable(centre_of_mass, mooring)
        impedance = restoring - omega**2 * inertia - 1j * omega * (self.damping + damper)
        motion = np.linalg.solve(impedance, self.excitation.swapaxes(-1, -2))
        return motion.swapaxes(-1, -2).astype(complex)

    def power(self, motion: Motion) -> float | Floats:
        """The mean power radiated to both sides, in W/m."""
        amplitudes = self._amplitudes(motion)
        work = (amplitudes.conj() @ self.damping @ amplitudes).real
        return unwrap(np.square(self.omega) * work / 2)

    def potential(self, x: ArrayLike, y: ArrayLike, motion: Motion) -> np.ma.MaskedArray:
        """The complex amplitude of the potential in m²/s, masked where there is no water.

        A floating section is solved again for each frequency, so ask for all your points at once.
        """
        z = self._placement.local(x, y)
        return self._each(motion, lambda index, mix: self._flow.potential(index, mix, z))

    def elevation(self, x: ArrayLike, motion: Motion) -> Complexes:
        """The complex elevation of the surface in m, near field included.

        It is masked across the waterplane of a floating section.
        """
        omega = np.reshape(self.omega, np.shape(self.omega) + (1,) * np.ndim(x))
        elevation = 1j * omega / self._statics.g * self.potential(x, 0.0, motion)
        return elevation if self._placement.hull else np.asarray(elevation)

    def kochin(self, k: ArrayLike, motion: Motion, *, about: ArrayLike = (0, 0)) -> Complexes:
        """Kochin's function ∮ exp(-ikz) dw in m²/s, for real k, with z measured from `about`.

        Here i is the unit of z = x + iy, so the time dependence needs an axis of its own, before
        those of `k`: the coefficients of cos ωt and of sin ωt. Relative to its largest value at
        the same k, the integrand is resolved while k times the section's radius is below about 10.
        The section must be submerged.
        """
        k, radius = check.finite("k", k), self._placement.radius
        origin = (check.point("about", about) - self._placement.centre) / radius

        def transform(index: int, mix: Complexes) -> Complexes:
            return self._flow.kochin(index, mix, radius * k.ravel(), origin).reshape(2, *k.shape)

        return np.asarray(self._each(motion, transform))

    def mean_loads(self, motion: Motion, *, about: ArrayLike = (0, 0)) -> Floats:
        """Mean force along x and y (N/m) and anticlockwise moment (N), on the last axis.

        They are of second order in the motion and leave out hydrostatics. The moment is about the
        point `about`, which is fixed in space and does not follow the section, which must be
        submerged.
        """
        arm = self._placement.centre - check.point("about", about)

        def loads(index: int, mix: Complexes) -> Floats:
            force, moment = self._flow.mean_loads(index, mix)
            force /= self._placement.radius
            return np.array([force.real, force.imag, moment + (arm.conjugate() * force).imag])

        return self._rho * np.asarray(self._each(motion, loads))

    def to_xarray(
        self, *, centre_of_mass: float | None = None, gyradius: float | None = None
    ) -> "xarray.Dataset":
        """The sweep as a dataset with labelled axes and units. Needs the extra ``xarray``.

        The variables have Capytaine's names, but the modes are in lower case, and the wave
        directions 0 and π are its π/2 and 3π/2. To save the complex values as NetCDF, use
        ``capytaine.export_dataset``. See :ref:`datasets`. Given the loading of :meth:`response`,
        it also holds ``inertia_matrix`` and ``hydrostatic_stiffness``.
        """
        names = (
            "added_mass",
            "damping",
            "excitation",
            "wave_amplitude",
            "reflection",
            "transmission",
        )
        values = {name: getattr(self, name) for name in ("omega", "wavenumber", *names)}
        if centre_of_mass is not None or gyradius is not None:
            if centre_of_mass is None or gyradius is None or len(self.modes) > 3:
                raise ValueError(
                    "give both centre_of_mass and gyradius, and only for a rigid section"
                )
            values["inertia"] = self._statics.inertia(centre_of_mass, gyradius)
            values["stiffness"] = self._statics.stiffness(centre_of_mass)
        values |= {"depth": self._depth, "rho": self._rho, "g": self._statics.g}
        return to_dataset(values, self.modes, self._placement.pivot, self.error)

    def _amplitudes(self, motion: Motion) -> Complexes:
        check.require(np.isfinite(self.omega), "omega", self.omega, "finite to describe a motion")
        return mode_amplitudes(motion, self.modes, check.amplitudes)

    def _each(
        self, motion: Motion, compute: Callable[[int, Complexes], np.ndarray]
    ) -> np.ma.MaskedArray:
        """`compute` for each frequency's number and the modes' velocities in the solver's units."""
        displacement = self._placement.mode_map(len(self.modes)) @ self._amplitudes(motion)
        values = np.ma.stack(
            [
                compute(index, -1j * omega * displacement)
                for index, omega in enumerate(np.ravel(self.omega))
            ]
        )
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
