"""The inverse of a monotonic function."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root

from hydrolib.numerics._arrays import Floats


def inverse(function: Callable[[Floats], Floats], values: Floats, bracket: ArrayLike) -> Floats:
    """Where `function` takes the `values`; for one that it does not take, the nearer end."""
    ends = np.asarray(bracket, dtype=float)
    least, most = np.sort(function(ends))
    margin = 1e-14 * (abs(least) + abs(most))
    with np.errstate(invalid="ignore"):  # SciPy takes a root of a rounding error, and ignores it
        wanted = np.clip(values, least + margin, most - margin)
        return find_root(lambda x, y: function(x) - y, tuple(ends), args=(wanted,)).x
