"""One solution with its loads, and its refinement until two steps agree."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hydrolib.numerics._arrays import Floats
from hydrolib.solvers._wedge.cheek import Cheek
from hydrolib.solvers._wedge.continuation import Lost, newton, regridded, rough_solution
from hydrolib.solvers._wedge.surface import SIDES, Angles, Surface

#: Each step in σ, and the decay of the turning at which its grid ends.
_LEVELS = (0.3, 22.0), (0.2, 30.0), (0.14, 34.0), (0.1, 38.0)
_ROUNDING = 1e-12
_THIN_ROUNDING = 2e-14  # over the half-angle squared, since the drag is a small remainder
_SOLVED, _NEARLY_SOLVED = 1e-12, 1e-8


@dataclass(frozen=True, eq=False)
class Flow:
    """For unit density, speed and time."""

    surface: Surface

    @cached_property
    def cheeks(self) -> tuple[Cheek, Cheek]:
        left = Cheek(self.surface, 0)
        return left, left if self.surface.angles.symmetric else Cheek(self.surface, 1)

    @cached_property
    def peaks(self) -> Floats:
        """The pressures in the first row, and their distances from the apex in the second."""
        return np.array([cheek.peak() for cheek in self.cheeks]).T

    @cached_property
    def loads(self) -> Floats:
        """Drag, side force, and the moment about the origin."""
        angles = self.surface.angles
        inwards = 1j * SIDES * angles.cheeks * np.exp(-1j * angles.course)
        force = inwards @ [cheek.force for cheek in self.cheeks]
        about_apex = SIDES @ [cheek.moment for cheek in self.cheeks]
        side_force = 0.0 if angles.symmetric else force.imag
        return np.array([force.real, side_force, about_apex - side_force])

    def difference(self, other: "Flow") -> float:
        """The drag counts against itself; the others, which may vanish, against the whole force."""
        drag, force = self.loads[0], np.hypot(*self.loads[:2])
        length = max(cheek.length for cheek in self.cheeks)
        changes = [
            (self.loads - other.loads) / [drag, force, force * length],
            (self.peaks[0] - other.peaks[0]) / self.peaks[0].max(),
            self.surface.contact_angles / other.surface.contact_angles - 1,
        ]
        return float(np.abs(np.concatenate(changes)).max())


def solve(angles: Angles, rtol: float) -> tuple[Flow, float]:
    surface, flows, errors = rough_solution(angles), list[Flow](), [np.inf]
    rounding = _ROUNDING + _THIN_ROUNDING / angles.half_angle**2 * (1 if angles.symmetric else 5)
    for step, decay in _LEVELS:
        refined = newton(regridded(surface, step, decay), _SOLVED, _NEARLY_SOLVED)
        if refined is None:
            break
        surface = refined
        flows.append(flow := Flow(surface))
        if len(flows) > 1:
            misfit = max(cheek.misfit for cheek in flow.cheeks)
            errors.append(3 * max(flow.difference(flows[-2]), misfit) + rounding)
            if errors[-1] <= max(rtol, 2 * rounding):
                break
    if len(flows) < 2:
        raise Lost(angles)
    return flows[np.argmin(errors)], min(errors)
