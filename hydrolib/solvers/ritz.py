"""Impact of a half-filled ellipsoidal tank by the Ritz method, with no harmonics of any kind."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve
from scipy.special import gamma

from hydrolib.numerics import _checks as check
from hydrolib.numerics._arrays import Floats, Integers

__all__ = ["half_filled_ellipsoid"]

_UNIT = np.eye(3, dtype=np.int64)


def half_filled_ellipsoid(semi_axes: ArrayLike, *, degree: int, rho: float = 1000.0) -> Floats:
    """The 6 × 6 added-mass matrix of the water in the lower half of an ellipsoid.

    The potential is sought among all polynomials in x, y, z that are odd in z, and so vanish on
    the free surface. Each diagonal entry is a lower bound that rises with `degree`, and its
    error falls like the inverse square of `degree`.

    Parameters
    ----------
    semi_axes
        Along x, y and z, in m, within a factor of 1000 of each other. z points **up**.
    degree
        Highest degree of the polynomials, from 1 to 16; beyond that, rounding takes over.
    rho
        Density in kg/m³.

    Returns
    -------
    numpy.ndarray
        In kg, kg m and kg m², for translation along x, y, z and then rotation about them,
        through the centre of the ellipsoid.

    Examples
    --------
    >>> from math import pi
    >>> from hydrolib.solvers.ritz import half_filled_ellipsoid
    >>> matrix = half_filled_ellipsoid([1, 1, 1], degree=1, rho=1.0)
    >>> round(float(matrix[2, 2]) / pi, 12)  # in heave all the water moves with the tank
    0.666666666667
    """
    axes = check.positive("semi_axes", semi_axes)
    if axes.shape != (3,):
        raise ValueError(f"semi_axes must be three numbers, got {semi_axes!r}")
    spread = axes.max() / axes.min()
    check.require(spread <= 1000, "the ratio of the semi_axes", spread, "at most 1000")
    degree = check.integer("degree", degree, 1, 16)
    rho = check.size("rho", rho)

    # Monomials in x/a, y/b, z/c, so that every integral is over half of the unit ball.
    powers = np.array([p for p in np.ndindex(*[degree + 1] * 3) if sum(p) <= degree and p[2] % 2])
    pairs = powers[:, None] + powers
    stiffness = np.zeros(pairs.shape[:2])
    loads = np.zeros((len(powers), 6))
    for i in range(3):
        slope, lowered = powers[:, i] / axes[i], powers - _UNIT[i]
        stiffness += np.outer(slope, slope) * _half_ball_moment(pairs - 2 * _UNIT[i])
        # By the divergence theorem the work of a rigid motion v is the integral of v·∇φ.
        j, k = (i + 1) % 3, (i + 2) % 3
        loads[:, i] = slope * _half_ball_moment(lowered)
        loads[:, 3 + j] += slope * axes[k] * _half_ball_moment(lowered + _UNIT[k])
        loads[:, 3 + k] -= slope * axes[j] * _half_ball_moment(lowered + _UNIT[j])

    norms = np.sqrt(np.diag(stiffness))
    loads /= norms[:, None]
    amplitudes = solve(stiffness / np.outer(norms, norms), loads, assume_a="pos")
    return rho * axes.prod() * loads.T @ amplitudes


def _half_ball_moment(powers: Integers) -> Floats:
    """The integral of x^i y^j z^k over the unit ball's half z < 0."""
    powers = np.maximum(powers, 0)  # a negative power only ever comes with a zero factor
    i, j, k = np.moveaxis(powers, -1, 0)
    size = gamma((powers + 1) / 2).prod(axis=-1) / (2 * gamma((i + j + k + 5) / 2))
    return np.where((i % 2 == 0) & (j % 2 == 0), (-1.0) ** k * size, 0.0)
