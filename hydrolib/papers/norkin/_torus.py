"""The horn torus of unit tube radius in unbounded water.

Inversion in its cusp turns the water into a circular cylinder, so everything is an integral of
modified Bessel functions over a wavenumber μ.
"""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy.special import i0, i1, k0, k1

from hydrolib.numerics._arrays import Floats
from hydrolib.numerics._quadrature import composite_gauss

_LAST = 40  # the integrands decay at least like exp(-μ)
_POWER = 4  # μ = 40 s⁴ smooths their logarithms at μ = 0
_COLLOCATION_POINTS = 90


def _rule() -> tuple[Floats, Floats, Floats]:
    s, ds = composite_gauss(np.linspace(0, 1, 11), 16)
    return s, _LAST * s**_POWER, _LAST * _POWER * s ** (_POWER - 1) * ds


def _slope(mu: Floats) -> Floats:
    """μ I1'(μ)."""
    return mu * i0(mu) - i1(mu)


@cache
def cylinder_integrals() -> tuple[float, float]:
    """The paper's ξ1 and ξ2, (4.1), which also govern the tank."""
    _, mu, weights = _rule()
    return float(weights @ (mu**2 * k1(mu) / i1(mu))), float(weights @ (mu**4 * k1(mu) / i1(mu)))


def _pitch_transform(s: Floats) -> Floats:
    """Solve -H'' + (1 + I1/μI1') H = (8/π) μ K0, with H = 0 at both ends, by collocation in s."""
    x = chebyshev.chebpts2(_COLLOCATION_POINTS)[1:-1]
    t = (x[:, None] + 1) / 2
    mu, speed = _LAST * t**_POWER, _LAST * _POWER * t ** (_POWER - 1)
    basis = np.eye(_COLLOCATION_POINTS)
    value, first, second = (
        chebyshev.chebval(x, chebyshev.chebder(basis, order, scl=2)).T for order in range(3)
    )
    rows = (_POWER - 1) / t * first - second + speed**2 * (1 + i1(mu) / _slope(mu)) * value
    ends = chebyshev.chebvander([-1, 1], _COLLOCATION_POINTS - 1)
    forcing = np.append(8 / np.pi * speed**2 * mu * k0(mu), [0, 0])
    series = np.linalg.solve(np.vstack([rows, ends]), forcing)
    return np.asarray(chebyshev.chebval(2 * s - 1, series), dtype=float)


@cache
def pitch_constants() -> tuple[float, float, float, float]:
    """J, C_y, and the vertical slopes of the heave and pitch potentials at the waterline."""
    s, mu, weights = _rule()
    amplitude = weights * _pitch_transform(s) / _slope(mu)
    inertia = 8 * np.pi / 3 * amplitude @ (mu**2 * i1(mu) * k1(mu))
    heave_slope = weights @ (mu * k1(mu) * _slope(mu) / i1(mu)) / np.pi
    c_y, pitch_slope = 8 * np.pi / 3 * amplitude @ mu**2, amplitude @ (mu * i1(mu)) / 2
    return float(inertia), float(c_y), float(heave_slope), float(pitch_slope)
