"""Norkin (1999): vertical impact of a floating body of revolution, far from a bottom or a wall.

The free surface is z = 0 and **z points down**. Lengths are in any one unit and ρ = 1. The
formulas are expansions in the body's size over the distance to the boundary, and they take the
body's constants in unbounded water, a :class:`HalfSpace`. Distances broadcast.
"""

from hydrolib.papers.norkin._bodies import HalfSpace, disk, horn_torus, sphere, spheroid
from hydrolib.papers.norkin._expansions import (
    added_inertia,
    added_mass,
    bottom_reflection,
    no_separation_radius,
    sphere_series,
    two_bodies,
)

__all__ = [
    "HalfSpace",
    "added_inertia",
    "added_mass",
    "bottom_reflection",
    "disk",
    "horn_torus",
    "no_separation_radius",
    "sphere",
    "sphere_series",
    "spheroid",
    "two_bodies",
]
