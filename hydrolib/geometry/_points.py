"""From a user's list of points to a piecewise-cubic curve. Points are complex numbers x + iy."""

from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline, PPoly
from scipy.spatial import KDTree

from hydrolib.numerics import _checks as check
from hydrolib.numerics._arrays import Complexes, Flags, Floats, batches

MAX_POINTS = 100_000
_SAME_POINT = 1e-12
_ALWAYS_CORNER, _NEVER_CORNER = np.radians(85), np.radians(10)
_FEWEST_FOR_A_CURVE = 8
_ABRUPT_TURN, _ABRUPT_LENGTH = 5, 10


class Curve(Protocol):
    """What is used of SciPy's ``PPoly``: knots, and the points or their derivatives."""

    @property
    def x(self) -> Floats: ...

    def __call__(self, t: ArrayLike, nu: int = 0) -> Complexes: ...


def distinct_points(points: ArrayLike, *, closed: bool) -> Complexes:
    """Check the points, and drop each one that repeats its predecessor."""
    array = check.finite("points", points)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"points must have shape (n, 2), got shape {array.shape}")
    check.require(len(array) <= MAX_POINTS, "the number of points", len(array), "at most 100,000")
    z = array[:, 0] + 1j * array[:, 1]
    if len(z):
        tolerance = _SAME_POINT * np.abs(z - z[0]).max()
        z = z[np.append(True, np.abs(np.diff(z)) > tolerance)]
        if closed and len(z) > 1 and abs(z[-1] - z[0]) <= tolerance:
            z = z[:-1]
    least = 3 if closed else 2
    check.require(len(z) >= least, "the number of distinct points", len(z), f"at least {least}")
    return z


def without_blurred_tail(z: Complexes) -> Complexes:
    """Straighten the end of a sharp tail, where rounding has merged or crossed its two sides."""
    size, both = np.abs(z - z.mean()).max(), np.array([z.real, z.imag])
    units = 10.0 ** (np.floor(np.log10(size)) - np.arange(3, 8))
    unit = next((u for u in units if np.abs(both / u - (both / u).round()).max() < 1e-6), 0)
    if not unit or len(z) < 30:
        return z
    farthest = np.abs(z - z.mean()).argmax()
    for tip in farthest, np.abs(z - z[farthest]).argmax():
        ring = np.roll(z, -tip) - z[tip]
        sides = [
            side[: np.argmax(np.abs(side) > 0.1 * size) + 1] for side in (ring[1:], ring[:0:-1])
        ]
        if abs(np.angle(sides[0][-1] / sides[1][-1])) > np.radians(40):
            continue
        one, other = (side / sides[0][-1] * abs(sides[0][-1]) for side in sides)
        thickness = one.imag - np.interp(
            one.real, np.append(0, other.real), np.append(0, other.imag)
        )
        blurred = one.real[(np.abs(thickness) < 6 * unit) & (one.real < 0.05 * size)]
        if len(blurred) > 1 or np.abs(thickness).min() < 2.5 * unit and len(blurred):
            cut = blurred.max() + 2 * unit
            first, last = (np.argmax(side.real > cut) for side in (one, other))
            kept = ring[1 + first : len(z) - last]
            wedge = np.arange(4) / 4  # points along two straight sides keep the spline from bowing
            return z[tip] + np.r_[kept[0] * wedge, kept, kept[-1] * wedge[:0:-1]]
    return z


def find_corners(z: Complexes, *, closed: bool) -> Flags:
    """Where a smooth curve through the points should break. An open curve's ends count."""
    edges = np.roll(z, -1) - z
    turn = np.abs(np.angle(edges / np.roll(edges, 1)))
    if not closed:
        turn[[0, -1]] = np.pi
    gentler = np.minimum(np.roll(turn, 1), np.roll(turn, -1))
    corners = (turn > _ALWAYS_CORNER) | ((turn > _NEVER_CORNER) & (turn > _ABRUPT_TURN * gentler))
    if len(z) < _FEWEST_FOR_A_CURVE:
        corners |= turn > _NEVER_CORNER
    # A lone long edge among short ones is a straight side, which a spline would bow.
    length = np.abs(edges)
    before = length > _ABRUPT_LENGTH * np.roll(length, 1)
    after = length > _ABRUPT_LENGTH * np.roll(length, -1)
    straight = (before & after) | (before & np.roll(corners, -1)) | (after & corners)
    if not closed:
        straight[-1] = False
    return corners | straight | np.roll(straight, 1)


def spline_through(z: Complexes, corners: Flags) -> tuple[PPoly, Floats]:
    """The curve, by chord length, and its corners' parameters. A closed `z` ends on its start."""
    knots = np.append(0, np.cumsum(np.abs(np.diff(z))))
    if not corners.any():
        spline = CubicSpline(knots, z, bc_type="periodic")
        return PPoly(spline.c, knots), knots[:0]
    coefficients = np.zeros((4, len(z) - 1), dtype=complex)
    coefficients[2:] = np.diff(z) / np.diff(knots), z[:-1]
    breaks = np.flatnonzero(corners)
    for start, end in zip(breaks[:-1], breaks[1:], strict=True):
        if end - start > 1:
            coefficients[:, start:end] = CubicSpline(knots[start : end + 1], z[start : end + 1]).c
    return PPoly(coefficients, knots), knots[breaks]


def trace(curve: PPoly) -> Complexes:
    """A polyline that follows the curve closely, from its start to its end."""
    bends = np.abs(curve.c[:2]).sum(axis=0) > 0
    counts = np.where(bends, max(2, 600 // len(bends)), 1)
    return curve(np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), curve.x))


def extent(curve: PPoly, direction: complex) -> tuple[float, float]:
    """The least and greatest coordinate of the curve along a unit direction."""
    height = PPoly((curve.c / direction).real, curve.x)
    turning = height.derivative().roots(discontinuity=False, extrapolate=False)
    values = height(np.append(curve.x, turning[np.isfinite(turning)]))
    return float(values.min()), float(values.max())


def first_crossing(z: Complexes, *, closed: bool) -> complex | None:
    """A point near which the polyline crosses, touches or retraces itself, if there is one."""
    start, step = z[:-1], np.diff(z)
    turns = step / np.roll(step, 1)
    folded = (turns.real < 0) & (np.abs(turns.imag) < 1e-14 * np.abs(turns))
    folded[0] &= closed
    if folded.any():
        return complex(start[folded][0])

    # Two segments can meet only if their middles are within the longer one's length.
    middles = np.column_stack([(start + step / 2).real, (start + step / 2).imag])
    tree = KDTree(middles)
    for part in batches(len(step), 512):
        near = tree.query_ball_point(middles[part], 1.001 * np.abs(step[part]))
        i = part.start + np.repeat(np.arange(len(near)), [len(n) for n in near])
        j = np.concatenate(near)
        apart = (np.abs(i - j) > 1) & ~(closed & (np.abs(i - j) == len(step) - 1))
        i, j = i[apart], j[apart]
        meet = _reaches(start[i], step[i], start[j], step[j])
        meet &= _reaches(start[j], step[j], start[i], step[i])
        if meet.any():
            return complex((start + step / 2)[j[meet][0]])
    return None


def _reaches(start: Complexes, step: Complexes, other: Complexes, other_step: Complexes) -> Flags:
    """Whether the other segment spans the first one's line and overlaps it lengthwise."""
    ends = (np.array([other, other + other_step]) - start) / step
    across = (ends.imag.min(axis=0) <= 1e-13) & (ends.imag.max(axis=0) >= -1e-13)
    return across & (ends.real.min(axis=0) <= 1 + 1e-13) & (ends.real.max(axis=0) >= -1e-13)
