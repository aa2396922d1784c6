"""A radiation sweep as an xarray dataset, with the variables named as in Capytaine."""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import xarray

    from hydrolib.solvers._radiation import Radiation


def to_dataset(result: "Radiation", depth: float) -> "xarray.Dataset":
    try:
        import xarray
    except ImportError as error:
        raise ImportError(
            "to_xarray needs xarray: install this package's extra [xarray]"
        ) from error
    if np.ndim(result.omega) > 1:
        raise ValueError(f"omega must have at most one axis, got shape {np.shape(result.omega)}")
    sweep, modes = ("omega",) * np.ndim(result.omega), list(result.modes)
    matrix, waves = (*sweep, "influenced_dof", "radiating_dof"), (*sweep, "wave_direction")

    def units(name: str, roll: bool = False) -> dict[str, str]:
        return {"units": name} | ({"note": "times m for each roll index"} if roll else {})

    pivot = result._placement.pivot
    return xarray.Dataset(
        {
            "added_mass": (matrix, result.added_mass, units("kg/m", roll=True)),
            "radiation_damping": (matrix, result.damping, units("kg/(m s)", roll=True)),
            "excitation_force": (
                (*waves, "influenced_dof"),
                result.excitation,
                units("N/m^2", roll=True),
            ),
            "wave_amplitude": (
                (*waves, "radiating_dof"),
                result.wave_amplitude,
                units("1", roll=True),
            ),
            "reflection": (waves, result.reflection, units("1")),
            "transmission": (waves, result.transmission, units("1")),
        },
        coords={
            "omega": (sweep, result.omega, units("rad/s")),
            "wavenumber": (sweep, result.wavenumber, units("rad/m")),
            "influenced_dof": modes,
            "radiating_dof": modes,
            "wave_direction": ("wave_direction", [0, np.pi], units("rad")),
            "water_depth": ((), depth, units("m")),
            "rho": ((), result._rho, units("kg/m^3")),
            "g": ((), result._g, units("m/s^2")),
        },
        attrs={
            "time_factor": "exp(-i omega t)",
            "rotation_center": [pivot.real, pivot.imag],
            "estimated_relative_error": result.error,
        },
    )
