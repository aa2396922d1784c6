"""Lewis's sections: images of a half circle under M (u + a1/u + a3/u³)."""

import numpy as np

from hydrolib.numerics import _checks as check
from hydrolib.numerics._arrays import Complexes

_POINTS = 2001  # a spline through these is within about 1e-12 of the curve


def lewis_points(beam: float, draft: float, area: float) -> Complexes:
    """From the left waterline to the right one."""
    mean, first = (beam / 2 + draft) / 2, (beam / 2 - draft) / 2  # M (1 + a3), and M a1

    def area_for(third: float) -> float:
        return np.pi / 2 * ((mean - third) ** 2 - first**2 - 3 * third**2)

    # Beyond these values of M a3 the outline has a cusp, and then a loop.
    least, most = area_for((mean - abs(first)) / 4), area_for(-mean / 2)
    rule = f"between {least:.6g} and {most:.6g} for a Lewis form of this beam and draft"
    check.require(least < area < most, "area", area, rule)
    scale = (3 * mean - np.sqrt(3 * mean**2 - 2 * first**2 - 4 * area / np.pi)) / 2
    u = np.exp(1j * np.linspace(-np.pi, 0, _POINTS))
    z = scale * u + first / u + (mean - scale) / u**3
    z[[0, -1]] = -beam / 2, beam / 2
    return z
