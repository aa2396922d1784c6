"""The wavenumber of a gravity wave."""

import numpy as np
from numpy.typing import ArrayLike

from hydrolib.numerics._arrays import Floats


def wavenumber(nu: ArrayLike, depth: ArrayLike) -> Floats:
    """The root k >= 0 of k tanh(k depth) = ν, where ν = ω²/g. Either may be infinite."""
    nu, depth = np.broadcast_arrays(np.asarray(nu, dtype=float), np.asarray(depth, dtype=float))
    felt = (nu > 0) & (nu < 40 / depth)  # elsewhere k = ν to rounding
    target = nu[felt] * depth[felt]
    root = target / np.sqrt(np.tanh(target))  # within 5%, so Newton's method needs five steps
    for _ in range(5):
        tanh = np.tanh(root)
        root -= (root * tanh - target) / (tanh + root * (1 - tanh**2))
    k = nu.copy()
    k[felt] = root / depth[felt]
    return k
