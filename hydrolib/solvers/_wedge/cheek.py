"""The flow along one cheek, for unit density, speed and time.

Here x = |σ - a|, ℓ is the distance from the apex, and q the water's speed up the cheek relative to
it. With the apex's exponent k, dℓ/dx and dq/dx are x^(k-1) and x^(-k) times analytic functions.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq

from hydrolib.numerics._arrays import Floats, batches
from hydrolib.numerics._inverse import inverse
from hydrolib.solvers._wedge.grid import log_cosh
from hydrolib.solvers._wedge.surface import Surface

_TERMS = 80
_CIRCLE = 2 * np.exp(2j * np.pi * np.arange(_TERMS) / _TERMS)  # no singularity is nearer than π
_LAST = 135  # dq/dx has fallen by at least exp(-x/4)
_LOG_FIRST = -200.0  # at exp of this, ℓ is far below any distance that can be asked for
_SPLINE_DEGREE = 9
_ENTRIES = 50_000  # of a matrix at a time, so that it stays in the cache


@dataclass(frozen=True)
class _Function:
    """x^power times a series up to x = 1, and beyond that, values at the nodes `far_x`."""

    power: float
    series: Floats
    far_x: Floats
    far: Floats

    def __mul__(self, other: "_Function") -> "_Function":
        series = np.convolve(self.series, other.series)[:_TERMS]
        return _Function(self.power + other.power, series, self.far_x, self.far * other.far)

    def integral(self) -> "_Function":
        """Term by term, with no constant. That keeps the suction, which quadrature would miss."""
        series = self.series / (self.power + 1 + np.arange(_TERMS))
        beyond = make_interp_spline(self.far_x, self.far, _SPLINE_DEGREE).antiderivative()
        far = series.sum() + beyond(self.far_x) - beyond(1)
        return _Function(self.power + 1, series, self.far_x, far)

    def evaluator(self) -> Callable[[Floats], Floats]:
        spline = make_interp_spline(self.far_x, self.far, _SPLINE_DEGREE)

        def at(x: Floats) -> Floats:
            near = np.minimum(x, 1)
            return np.where(x < 1, near**self.power * polyval(near, self.series), spline(x))

        return at


class Cheek:
    def __init__(self, surface: Surface, index: int) -> None:
        self.symmetric, scale = surface.angles.symmetric, abs(surface.apex)
        self.length = abs(surface.tips[index] - surface.apex) / scale
        d_length, d_speed = _rates(surface, 2 * index - 1)
        length, speed = d_length.integral(), d_speed.integral()
        work = (length * d_speed).integral()
        self._tip = speed.far[-1] ** 2 / 2 - work.far[-1]
        self._length, self._speed, self._work = (f.evaluator() for f in (length, speed, work))
        self._d_speed = d_speed.evaluator()
        self._x = np.append(np.geomspace(1e-30, 0.5, 300), length.far_x[length.far_x > 0.5])

        def by_parts(power: _Function) -> float:
            """∫ power × (q - ℓ) dq."""
            first, second = ((power * f * d_speed).integral().far[-1] for f in (speed, length))
            return float(first - second)

        #: ∫ p dℓ and ∫ p ℓ dℓ.
        self.force, self.moment = by_parts(length), by_parts(length * length) / 2
        whole_length = length.far[-1] + np.pi * d_length.far[-1] / surface.contact_angles[index]
        #: At the tip, q and ℓ must both be the length. Nothing in the solution asked for that.
        self.misfit = max(abs(end / self.length - 1) for end in (speed.far[-1], whole_length))
        self.apex_pressure = float(self._tip) if self.symmetric else -np.inf

    def pressure(self, distance: Floats) -> Floats:
        def log_length(log_x: Floats) -> Floats:
            return np.log(self._length(np.exp(log_x)))

        bracket = _LOG_FIRST, np.log(self._x[-1])
        x = np.exp(inverse(log_length, np.log(distance + 1e-300), bracket))
        in_the_jet = distance >= self._length(self._x[-1])
        return np.select([distance == 0, in_the_jet], [self.apex_pressure, 0], self._pressure(x))

    def peak(self) -> tuple[float, float]:
        """The greatest pressure, and its distance from the apex."""
        x, candidates = self._x, [(0.0, self.length), (self.apex_pressure, 0.0)]

        def slope(x: Floats) -> Floats:
            return (self._length(x) - self._speed(x)) * np.sign(self._d_speed(x))

        slopes = slope(x)
        for index in np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0)):
            top = np.asarray(brentq(slope, x[index], x[index + 1], xtol=1e-14 * x[index]))
            if self._pressure(top) > 1e-12 * self.length**2:  # or it is rounding, down the jet
                candidates.append((float(self._pressure(top)), float(self._length(top))))
        return max(candidates)

    def _pressure(self, x: Floats) -> Floats:
        return self._tip - self._speed(x) ** 2 / 2 + self._work(x)


def _rates(surface: Surface, side: int) -> tuple[_Function, _Function]:
    """dℓ/dx and dq/dx. The nodes of x follow the surface's step, so that both are refined."""
    grid, k, scale = surface.grid, surface.angles.exponent, abs(surface.apex)
    far_x = np.logaddexp(0, 2 * np.arange(-0.5, _LAST / 2, grid.step / 3)) + 0.3
    A, B = surface.constants / scale**2

    def analytic_parts(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sigma = surface.a + side * x
        parts = batches(len(x), _ENTRIES // len(grid.nodes))
        kernels = (log_cosh((sigma[part, None] - grid.nodes) / 2) for part in parts)
        spread = grid.step * np.concatenate([kernel @ surface.turning for kernel in kernels])
        exponent = surface.log_scale + surface.drift * sigma - spread / np.pi
        exponent += (k - 1) * np.log(np.sinh(x / 2) / x) - 2 * log_cosh(sigma / 2)
        stretch = np.exp(exponent) / scale
        return stretch, x * (B + side * A / np.tanh(x / 2)) / np.cosh(sigma / 2) / stretch

    near = np.fft.fft(analytic_parts(_CIRCLE)).real / _TERMS / 2.0 ** np.arange(_TERMS)
    near[1, 0] *= A != 0  # a symmetric flow does not turn the corner, even by a rounding error
    far = analytic_parts(far_x)
    return (
        _Function(k - 1, near[0], far_x, far[0] * far_x ** (k - 1)),
        _Function(-k, near[1], far_x, far[1] * far_x**-k),
    )
