"""Between the user's units and frame and the solver's."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.geometry._section import Section
from hydrolib.numerics import _checks as check
from hydrolib.numerics._arrays import Complexes, Floats

MODES = ("sway", "heave", "roll", "pulsation")
_FARTHEST = 1e12  # in radii; a boundary beyond this changes nothing


def mode_amplitudes(
    motion: str | ArrayLike, modes: Sequence[str], checked: Callable[[str, ArrayLike], np.ndarray]
) -> np.ndarray:
    """One number for each mode, from a mode's name or from the numbers themselves."""
    if isinstance(motion, str):
        check.one_of("motion", motion, modes)
        motion = np.eye(len(modes))[modes.index(motion)]
    amplitudes = checked("motion", motion)
    if amplitudes.shape != (len(modes),):
        names = ", ".join(modes)
        raise ValueError(
            f"motion must be a mode's name or one number each for {names}, got {motion!r}"
        )
    return amplitudes


@dataclass(frozen=True)
class Placement:
    section: Section
    pivot: complex

    @classmethod
    def checked(cls, section: Section, about: ArrayLike | None) -> "Placement":
        if not isinstance(section, Section):
            raise ValueError(f"section must be a hydrolib.Section, got {type(section).__name__}")
        return cls(section, section._pivot(about))

    @property
    def radius(self) -> float:
        return self.section._radius

    def local(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        z = check.finite("x", x) + 1j * check.finite("y", y)
        return np.asarray((z - self.section._centre) / self.radius)

    def level(self, name: str, y: float) -> float:
        """A boundary's height above the centroid in radii, if the section is clear of it."""
        level = (y - self.section._centre.imag) / self.radius
        bottom, top = self.section._shape.extent(1j)
        if bottom - 1e-14 <= level <= top + 1e-14:
            _, low, _, high = self.section.bounds
            raise ValueError(
                f"the section, which spans y = {low:.12g} to {high:.12g}, touches or crosses "
                f"{name} at y = {y:.12g}; it must be clear of it"
            )
        return float(np.clip(level, -_FARTHEST, _FARTHEST))

    def mode_map(self, modes: int) -> Floats:
        """Column j holds the solver's velocities, times the radius, for unit velocity in mode j."""
        arm = self.section._centre - self.pivot
        matrix = np.eye(modes)
        matrix[:3, 2] = -arm.imag, arm.real, self.radius
        return self.radius * matrix
