"""A floating body of revolution, described by the meridian of its wetted surface."""

import os
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PPoly

from hydrolib.geometry import _points
from hydrolib.geometry._reader import read_shape
from hydrolib.numerics import _checks as check
from hydrolib.numerics._arrays import Complexes, Floats
from hydrolib.numerics._quadrature import composite_gauss, split_long

_SNAP = 1e-9  # of the body's size: this close to the axis or the surface is on it


@dataclass(frozen=True)
class _Arc:
    """Part of an ellipse r + iz, anticlockwise from the angle `start` up to the surface."""

    centre: float
    a: float
    b: float
    start: float

    @property
    def x(self) -> Floats:
        return np.array([0, -self.start])

    def __call__(self, t: ArrayLike, nu: int = 0) -> Complexes:
        turn = 1j**nu * np.exp(1j * (self.start + np.asarray(t)))
        return self.centre * (nu == 0) + self.a * turn.real + 1j * self.b * turn.imag


@dataclass(frozen=True, eq=False, repr=False)
class BodyOfRevolution:
    """The wetted part of a floating body with a vertical axis, in m; z points up from the surface.

    Make one with the class methods.

    Examples
    --------
    >>> from math import pi
    >>> import hydrolib as hl
    >>> buoy = hl.BodyOfRevolution.cone(radius=3, draft=1)
    >>> round(buoy.volume / pi, 9), buoy.draft
    (3.0, 1.0)
    """

    #: The greatest distance from the axis.
    radius: float
    #: The greatest depth.
    draft: float
    _curve: _points.Curve  # r + iz in units of the radius, with the water on its right
    _corners: Floats  # parameters, both ends included

    @classmethod
    def sphere(cls, radius: float) -> "BodyOfRevolution":
        """A half-submerged sphere."""
        return cls.spheroid(radius, radius)

    @classmethod
    def spheroid(cls, radius: float, draft: float) -> "BodyOfRevolution":
        """A half-submerged spheroid with vertical semi-axis `draft`."""
        radius, draft = check.size("radius", radius), check.size("draft", draft)
        arc = _Arc(0, 1, draft / radius, -np.pi / 2)
        return cls(radius, draft, arc, arc.x)

    @classmethod
    def horn_torus(cls, radius: float) -> "BodyOfRevolution":
        """A half-submerged torus with no hole. `radius` is the tube's; the body's is twice that."""
        radius, arc = check.size("radius", radius), _Arc(0.5, 0.5, 0.5, -np.pi)
        return cls(2 * radius, radius, arc, arc.x)

    @classmethod
    def disk(cls, radius: float) -> "BodyOfRevolution":
        """A flat disk that lies on the surface."""
        return cls._straight(check.size("radius", radius), 0.0, [0, 1])

    @classmethod
    def cylinder(cls, radius: float, draft: float) -> "BodyOfRevolution":
        """An upright cylinder with a flat bottom."""
        radius, draft = check.size("radius", radius), check.size("draft", draft)
        return cls._straight(radius, draft, [-1j * draft / radius, 1 - 1j * draft / radius, 1])

    @classmethod
    def cone(cls, radius: float, draft: float) -> "BodyOfRevolution":
        """A cone with its point down, and this `radius` at the waterline."""
        radius, draft = check.size("radius", radius), check.size("draft", draft)
        return cls._straight(radius, draft, [-1j * draft / radius, 1])

    @classmethod
    def _straight(cls, radius: float, draft: float, points: list[complex]) -> "BodyOfRevolution":
        z = np.array(points, dtype=complex)
        return cls(radius, draft, *_points.spline_through(z, np.ones(len(z), dtype=bool)))

    @classmethod
    def from_points(cls, points: ArrayLike) -> "BodyOfRevolution":
        """A spline through the points (r, z) of a meridian that keeps their corners.

        The points run, in either direction, from the keel on the axis to the waterline z = 0, or
        from waterline to waterline for a ring. Corners are found as in
        :meth:`Section.from_points`; the solver takes up to 100.

        Raises
        ------
        ValueError
            If the points are not finite, leave r >= 0 or z <= 0, end elsewhere, or cross.
        """
        z = _points.distinct_points(points, closed=False)
        size = np.abs(z).max()
        r, y = (np.where(np.abs(part) < _SNAP * size, 0.0, part) for part in (z.real, z.imag))
        check.non_negative("r, the first column,", r)
        check.require(y <= 0, "z, the second column,", y, "negative or zero: z points up")
        z = r + 1j * y
        if (y[0] == 0, r[0]) > (y[-1] == 0, r[-1]):
            z = z[::-1]
        if z[-1].imag != 0 or z[-1].real == 0 or z[0].real * z[0].imag != 0:
            ends = " and ".join(f"({end.real:g}, {end.imag:g})" for end in z[[0, -1]])
            raise ValueError(
                "the profile must have one end on the surface z = 0 and the other on the axis "
                f"r = 0 or on the surface, but its ends are {ends}"
            )
        if not y.any() and z[0] == 0:
            return cls.disk(r.max())
        check.require(y.any(), "the draft of a ring", 0.0, "positive")
        curve, corners = _points.spline_through(z / size, _points.find_corners(z, closed=False))
        trace = _points.trace(curve)
        strays = trace[1:-1][(trace[1:-1].real <= 0) | (trace[1:-1].imag >= 0)]
        fault = strays[0] if len(strays) else _points.first_crossing(trace, closed=False)
        if fault is not None:
            raise ValueError(
                "the profile touches or crosses itself, the axis or the surface near "
                f"({size * fault.real:.6g}, {size * fault.imag:.6g}); give the wetted part only"
            )
        reach, lowest = _points.extent(curve, 1)[1], _points.extent(curve, 1j)[0]
        scaled = PPoly(curve.c / reach, curve.x)
        return cls(float(size * reach), float(-size * lowest), scaled, corners)

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "BodyOfRevolution":
        """:meth:`from_points` with a file's columns r and z, read as by :func:`read_section`."""
        return read_shape(path, cls.from_points)

    def meridian(self, s: ArrayLike) -> tuple[Floats, Floats]:
        """The points (r, z) as `s` runs from 0 at the keel to 1 at the outer waterline."""
        point = self.radius * self._curve(self._parameter(s))
        return point.real, point.imag

    @property
    def volume(self) -> float:
        """The displaced volume in m³."""
        t, weights = composite_gauss(split_long(self._curve.x, 0.5), 10)
        slices = self._curve(t).real ** 2 * self._curve(t, 1).imag
        return float(np.pi * self.radius**3 * slices @ weights)

    def _parameter(self, s: ArrayLike) -> Floats:
        s = check.finite("s", s)
        check.require((s >= 0) & (s <= 1), "s", s, "from 0 to 1")
        return s * self._curve.x[-1]

    def __repr__(self) -> str:
        return f"<BodyOfRevolution: radius {self.radius:.6g}, draft {self.draft:.6g}>"
