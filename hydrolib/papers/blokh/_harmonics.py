"""The flux through the body and its image, expanded in spherical harmonics.

Nothing here depends on the shape or the region: the spheroid is the image (aX, bY, bZ) of a unit
sphere, on which each motion's flux is a fixed function times a scale.
"""

from functools import cache

import numpy as np

from hydrolib.numerics import _checks as check
from hydrolib.numerics._arrays import Floats, Integers

MOTIONS = {"vertical": ("x",), "horizontal": ("x", "y", "yaw")}


def check_motion(axis: str, motion: str) -> None:
    check.one_of("axis", axis, MOTIONS)
    check.one_of(f"motion, with a {axis} axis,", motion, MOTIONS[axis])


@cache
def _wallis_table(size: int) -> Floats:
    return np.cumprod(np.append(1.0, 1 - 0.5 / np.arange(1, size)))


def harmonics(nu: int, axis: str, motion: str) -> tuple[int, Integers, Floats]:
    """The degree n, the orders m, and each one's share of the flux's mean square, for index nu.

    Over all nu and m the shares add up to 1.
    """
    c = _wallis_table(1 << (2 * nu + 1).bit_length())  # c[j] = (2j - 1)!!/(2j)!!

    def d(j: Integers) -> Floats:
        return (2 * j + 1) * c[j]

    u = (c[nu] / ((2 * nu - 1) * (2 * nu + 2))) ** 2
    k = np.arange(1, nu + 1)
    if motion == "yaw":
        scale = 120 * (4 * nu + 3) * u / (2 * nu + 4) ** 2
        return 2 * nu + 1, 2 * k, scale * k**2 * d(nu + k) * d(nu - k)
    if axis == "vertical":
        return 2 * nu, k[:1], np.array([3 * (4 * nu + 1) * u * nu * (2 * nu + 1)])
    if motion == "x":
        return 2 * nu, 2 * k - 1, 6 * (4 * nu + 1) * u * d(nu + k - 1) * d(nu - k)
    return 2 * nu, 2 * k, 24 * (4 * nu + 1) * u * k**2 * c[nu + k] * c[nu - k]
