"""Blokh (1953): horizontal impact of a half-submerged spheroid.

The free surface is z = 0 and **z points down**. `a` is the semi-axis along the axis of symmetry
and `b` the equatorial one, in any one unit of length, with 1/1000 <= a/b <= 1000. That axis is
z when ``axis="vertical"`` and x when ``axis="horizontal"``.

`region` says where the water is: ``"exterior"`` (outside the spheroid, unbounded),
``"interior"`` (the spheroid is a half-filled tank) or ``"confocal"`` (between the spheroid and a
fixed confocal vessel whose semi-axis along the axis of symmetry is `vessel_a`).

`motion` is ``"x"`` or ``"y"`` for translation, or ``"yaw"`` for rotation about z.
"""

from hydrolib.papers.blokh._coefficients import (
    HorizontalAxis,
    VerticalAxis,
    horizontal_axis,
    series_terms,
    vertical_axis,
)
from hydrolib.papers.blokh._potential import potential
from hydrolib.papers.blokh._response import response

__all__ = [
    "HorizontalAxis",
    "VerticalAxis",
    "horizontal_axis",
    "potential",
    "response",
    "series_terms",
    "vertical_axis",
]
