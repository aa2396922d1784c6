"""Haskind (1941): a contour that oscillates under the surface of water of finite depth.

y points up, the surface is y = 0 and the bottom y = -`depth`, which may be infinite. Units are SI.
`omega` is the paper's frequency k, and `submergence` its h.

**The time factor is exp(+jωt)**, the conjugate of the solvers'. The paper has two imaginary units:
i for position and j for time. Amplitudes and velocities here are complex in j. Anything that
depends on z = x + iy is a pair (f1, f2) of numbers complex in i, and stands for f1 + j f2, that is,
f1 cos ωt - f2 sin ωt.
"""

from hydrolib.papers.haskind._examples import thin_body, unbounded_ellipse, waveless_frequency
from hydrolib.papers.haskind._kochin import Kochin, Waves, mean_loads, waves
from hydrolib.papers.haskind._water import group_velocity, singularity_velocity, wavenumber

__all__ = [
    "Kochin",
    "Waves",
    "group_velocity",
    "mean_loads",
    "singularity_velocity",
    "thin_body",
    "unbounded_ellipse",
    "waveless_frequency",
    "wavenumber",
    "waves",
]
