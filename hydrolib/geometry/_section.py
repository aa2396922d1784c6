"""The cross-section of a long cylinder."""

import os
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PPoly

from hydrolib.geometry import _points
from hydrolib.geometry._reader import read_shape
from hydrolib.geometry._shapes import Ellipse, Outline, Shape, area_and_centroid
from hydrolib.numerics import _checks as check
from hydrolib.numerics._arrays import Complexes, Flags, Floats


@dataclass(frozen=True, repr=False)
class Section:
    """A closed curve in the plane, in m, with x to the right and y up.

    Make one with the class methods. Sections never change: moving one returns a new one.

    Examples
    --------
    >>> import hydrolib as hl
    >>> pipe = hl.Section.circle(0.5).translated(0, -2)
    >>> pipe.centroid, pipe.bounds
    ((0.0, -2.0), (-0.5, -2.5, 0.5, -1.5))
    """

    # Position and size are kept apart from the shape, so that neither costs it any digits.
    _shape: Shape
    _radius: float
    _centre: complex = 0j

    @classmethod
    def circle(cls, radius: float) -> "Section":
        """A circle centred on the origin."""
        return cls(Ellipse(1.0, 1.0), check.size("radius", radius))

    @classmethod
    def ellipse(cls, a: float, b: float) -> "Section":
        """An ellipse with semi-axes `a` along x and `b` along y. One may be 0, for a flat plate."""
        a, b = check.size_or_zero("a", a), check.size_or_zero("b", b)
        radius = check.size("the larger of a and b", max(a, b))
        return cls(Ellipse(a / radius, b / radius), radius)

    @classmethod
    def rectangle(cls, width: float, height: float) -> "Section":
        """A rectangle centred on the origin."""
        half = np.array([check.size("width", width), check.size("height", height)]) / 2
        return replace(cls.polygon(half * [[1, 1], [-1, 1], [-1, -1], [1, -1]]), _centre=0j)

    @classmethod
    def polygon(cls, points: ArrayLike) -> "Section":
        """Straight edges between `points`, of shape (n, 2), given in either direction.

        The curve is closed for you, and a point that repeats its predecessor is dropped. The
        solvers take up to 1,000 corners.

        Raises
        ------
        ValueError
            If there are fewer than 3 or more than 100,000 points, if one is not finite, or if the
            curve crosses or touches itself.
        """
        z = _points.distinct_points(points, closed=True)
        return cls._through(z, np.ones(len(z), dtype=bool))

    @classmethod
    def from_points(cls, points: ArrayLike) -> "Section":
        """A cubic spline through `points` that keeps their corners; otherwise as :meth:`polygon`.

        A point is a corner if the curve turns there by more than 85°, or by more than 10° and five
        times as much as at a neighbour. With fewer than eight points, 10° is enough. A lone edge
        ten times as long as its neighbours stays straight. See :attr:`corners` for what was found.
        The end of a sharp tail becomes a straight wedge where it is thinner than a few units of
        the points' last decimal.
        """
        z = _points.without_blurred_tail(_points.distinct_points(points, closed=True))
        return cls._through(z, _points.find_corners(z, closed=True))

    @classmethod
    def _through(cls, z: Complexes, corners: Flags) -> "Section":
        origin = z.mean()
        unit = np.abs(z - origin).max()
        z = (z - origin) / unit
        if np.sum(z.conj() * np.roll(z, -1)).imag < 0:
            z, corners = z[::-1], corners[::-1]
        # The same curve gets the same start, however its points were listed.
        start = np.lexsort((z.imag.round(9), z.real.round(9), ~corners))[0]
        order = (start + np.arange(len(z) + 1)) % len(z)
        curve, breaks = _points.spline_through(z[order], corners[order])
        crossing = _points.first_crossing(_points.trace(curve), closed=True)
        if crossing is not None:
            where = origin + unit * crossing
            raise ValueError(
                "the curve through the points crosses or touches itself near "
                f"({where.real:.6g}, {where.imag:.6g}); list them in order round the section"
            )
        centroid = area_and_centroid(curve)[1]
        radius = np.abs(z - centroid).max()
        centred = curve.c / radius
        centred[-1] -= centroid / radius
        outline = Outline(PPoly(centred, curve.x), breaks)
        return cls(outline, float(unit * radius), complex(origin + unit * centroid))

    def translated(self, dx: float, dy: float) -> "Section":
        """Moved by `dx` to the right and `dy` up."""
        shift = complex(check.number("dx", dx), check.number("dy", dy))
        return replace(self, _centre=self._centre + shift)

    def rotated(self, angle: float, *, about: ArrayLike | None = None) -> "Section":
        """Turned anticlockwise by `angle` radians about the centroid, or the point `about`."""
        turn = complex(np.exp(1j * check.number("angle", angle)))
        pivot = self._pivot(about)
        return Section(
            self._shape.turned(turn), self._radius, pivot + turn * (self._centre - pivot)
        )

    def scaled(self, factor: float, *, about: ArrayLike | None = None) -> "Section":
        """Enlarged by `factor` about the centroid, or the point `about`."""
        factor, pivot = check.size("factor", factor), self._pivot(about)
        return Section(self._shape, self._radius * factor, pivot + factor * (self._centre - pivot))

    @property
    def area(self) -> float:
        """The enclosed area in m²."""
        return self._shape.area * self._radius**2

    @property
    def centroid(self) -> tuple[float, float]:
        """The centre of area (x, y)."""
        return self._centre.real, self._centre.imag

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The least x, least y, greatest x and greatest y."""
        (left, right), (bottom, top) = self._shape.extent(1), self._shape.extent(1j)
        (x, y), radius = self.centroid, self._radius
        return x + radius * left, y + radius * bottom, x + radius * right, y + radius * top

    @property
    def outline(self) -> Floats:
        """Points along the curve for drawing it, anticlockwise and closed, of shape (n, 2)."""
        return self._placed(self._shape.trace())

    @property
    def corners(self) -> Floats:
        """The points at which the curve's smooth pieces meet, of shape (n, 2)."""
        if isinstance(self._shape, Ellipse):
            return np.empty((0, 2))
        return self._placed(self._shape.curve(self._shape.corners[:-1]))

    def _pivot(self, about: ArrayLike | None) -> complex:
        return self._centre if about is None else check.point("about", about)

    def _placed(self, local: Complexes) -> Floats:
        z = self._centre + self._radius * local
        return np.column_stack([z.real, z.imag])

    def __repr__(self) -> str:
        x, y = self.centroid
        shape = "ellipse" if isinstance(self._shape, Ellipse) else f"{len(self.corners)} corner(s)"
        return f"<Section: {shape}, area {self.area:.6g}, centroid ({x:.6g}, {y:.6g})>"


def read_section(path: str | os.PathLike[str], *, smooth: bool = True) -> Section:
    """Read a section from a text file with one point on each line, of up to 20 MB.

    Selig and Lednicer foil files and most tables saved from a spreadsheet are understood; see
    :ref:`file-formats`. The numbers are taken as metres, whatever unit a header names. The points
    go to :meth:`Section.from_points`, or with ``smooth=False`` to :meth:`Section.polygon`.

    Raises
    ------
    ValueError
        If the file is ambiguous or broken, with the cause and the line's number.
    """
    return read_shape(path, Section.from_points if smooth else Section.polygon)
