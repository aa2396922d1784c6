"""From a cheek's shape to its slope."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev

from hydrolib.numerics import _checks as check
from hydrolib.numerics._accuracy import warn_inaccurate

Cheek = float | Callable[[float], float]
_DEGREES = (8, 16, 32, 64, 128)


def slope_of(cheek: Cheek, name: str, length: float) -> Chebyshev:
    """β along the wetted length, by differentiating a Chebyshev interpolant of the shape."""
    if not callable(cheek):
        return Chebyshev([check.number(name, cheek)], domain=[0, length])
    shape = np.vectorize(lambda x: check.number(f"{name}({x:.6g})", cheek(x)), otypes=[float])
    for degree in _DEGREES:
        series = Chebyshev.interpolate(shape, degree, domain=[0, length])
        noise = 1e-14 * np.abs(series.coef).max()
        if np.abs(series.coef[-3:]).max() <= noise:
            break
    else:
        warn_inaccurate(
            f"{name} is not smooth over the wetted length, so its slope is only approximate; "
            "round off any corner, and sharpen a round nose"
        )
    offset = abs(series(0.0))
    check.require(offset <= 1e-2 * length, f"{name}(0)", offset, "0: the cheeks meet at the tip")
    return series.trim(noise).deriv()
