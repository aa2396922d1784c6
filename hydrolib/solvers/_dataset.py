"""A radiation sweep as an xarray dataset, with the variables named as in Capytaine."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    import xarray


def to_dataset(
    values: Mapping[str, ArrayLike], modes: Sequence[str], pivot: complex, error: float
) -> "xarray.Dataset":
    try:
        import xarray
    except ImportError as missing:
        raise ImportError(
            "to_xarray needs xarray: install this package's extra [xarray]"
        ) from missing
    if np.ndim(values["omega"]) > 1:
        raise ValueError(f"omega must have at most one axis, got shape {np.shape(values['omega'])}")
    sweep = ("omega",) * np.ndim(values["omega"])
    matrix, waves = (*sweep, "influenced_dof", "radiating_dof"), (*sweep, "wave_direction")

    def units(name: str, roll: bool = False) -> dict[str, str]:
        return {"units": name} | ({"note": "times m for each roll index"} if roll else {})

    loading = {
        name: (matrix[-2:], values[key], units(unit, roll=True))
        for name, key, unit in [
            ("inertia_matrix", "inertia", "kg/m"),
            ("hydrostatic_stiffness", "stiffness", "N/m^2"),
        ]
        if key in values
    }
    return xarray.Dataset(
        {
            "added_mass": (matrix, values["added_mass"], units("kg/m", roll=True)),
            "radiation_damping": (matrix, values["damping"], units("kg/(m s)", roll=True)),
            "excitation_force": (
                (*waves, "influenced_dof"),
                values["excitation"],
                units("N/m^2", roll=True),
            ),
            "wave_amplitude": (
                (*waves, "radiating_dof"),
                values["wave_amplitude"],
                units("1", roll=True),
            ),
            "reflection": (waves, values["reflection"], units("1")),
            "transmission": (waves, values["transmission"], units("1")),
            **loading,
        },
        coords={
            "omega": (sweep, values["omega"], units("rad/s")),
            "wavenumber": (sweep, values["wavenumber"], units("rad/m")),
            "influenced_dof": list(modes),
            "radiating_dof": list(modes),
            "wave_direction": ("wave_direction", [0, np.pi], units("rad")),
            "water_depth": ((), values["depth"], units("m")),
            "rho": ((), values["rho"], units("kg/m^3")),
            "g": ((), values["g"], units("m/s^2")),
        },
        attrs={
            "time_factor": "exp(-i omega t)",
            "rotation_center": [pivot.real, pivot.imag],
            "estimated_relative_error": error,
        },
    )
