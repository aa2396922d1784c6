"""The flow outside any outline, as the Cauchy integral of its own boundary values φ + iψ.

The body's motion gives ψ, and the unknowns are φ at Gauss nodes: this is Green's identity in
complex form. Panels shrink geometrically into corners, and wherever φ is not yet resolved.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from hydrolib.geometry._points import Flags
from hydrolib.geometry._shapes import Outline
from hydrolib.numerics import _checks as check
from hydrolib.numerics._checks import Complexes, Floats
from hydrolib.numerics._quadrature import (
    composite_gauss,
    differentiation,
    gauss,
    legendre_derivative,
    split_long,
    to_legendre,
)
from hydrolib.solvers._plane.cauchy import cauchy_matrix

_MAX_NODES = 6000
_MAX_CORNERS = 1000
_FINER_ORDER = {12: 16, 6: 8, 4: 6}
_SHORTEST = 1e-11
_CORNER_RATIO = 4
_MAX_TURN = 0.8  # radians in one panel


class Panels:
    safety = 3.0  # beside a sharp edge, the higher order removes only part of the error

    def __init__(self, outline: Outline, edges: Floats, order: int, pulsation: bool) -> None:
        self.outline, self.edges, self.order, self.pulsation = outline, edges, order, pulsation
        self._panels = _project(outline, edges, order)
        t, weights = gauss(order)
        at_nodes = legendre.legvander(t, order - 1).T
        velocity = self._panels @ legendre_derivative(order).T @ at_nodes
        self.points = z = (self._panels @ at_nodes).ravel()
        self._dz = dz = (velocity * weights).ravel()
        self._start, self._perimeter = complex(outline.curve(0.0)), np.abs(dz).sum()
        stream = [z.imag, -z.real, -(np.abs(z) ** 2) / 2]
        if pulsation:
            stream.append(_arc_length(np.abs(velocity)))
        self._stream = np.column_stack(stream)
        modes = [dz.imag, -dz.real, -(z.conj() * dz).real, np.abs(dz)]
        self.flux = np.column_stack(modes[: 3 + pulsation])

    @classmethod
    def start(
        cls, outline: Outline, longest: Callable[[Complexes], Floats], pulsation: bool, rtol: float
    ) -> "Panels":
        """A first mesh from the geometry alone; `longest` limits a panel's length at a point."""
        corners = len(outline.corners) - 1
        check.require(corners <= _MAX_CORNERS, "the number of corners", corners, "at most 1,000")
        curve = outline.curve
        edges = split_long(np.union1d(outline.corners, curve.x[[0, -1]]), curve.x[-1] / 6)
        for _ in range(40):
            t = composite_gauss(edges, 8)[0].reshape(-1, 8)
            tangent = curve(t, 1)
            turn = np.abs(np.angle(tangent[:, 1:] / tangent[:, :-1])).sum(axis=1)
            length = np.abs(tangent).mean(axis=1) * np.diff(edges)
            coarse = (turn > _MAX_TURN) | (length > longest(curve(t)).min(axis=1))
            if not coarse.any() or _nodes(len(edges) - 1 + coarse.sum(), 4) > _MAX_NODES:
                break
            edges = np.union1d(edges, _middles(outline, edges)[coarse])
        # Only where panels are many can a low order be the cheaper way to resolve the corners.
        orders = list(_FINER_ORDER) if max(corners, len(edges) / 4) > 60 else [12]
        while True:
            meshes = {p: np.union1d(edges, _grading(outline, edges, p, rtol)) for p in orders}
            order = min(orders, key=lambda p: _nodes(len(meshes[p]) - 1, p))
            if _nodes(len(meshes[order]) - 1, order) <= _MAX_NODES:
                return cls(outline, meshes[order], order, pulsation)
            rtol *= 2

    def on_body(self) -> Complexes:
        return self._with_modes(
            cauchy_matrix(self._panels, None), np.log(self.points - self._start)
        )

    def columns(self, z: Complexes, derivative: bool = False) -> Complexes:
        z = _off_the_outline(z)
        cauchy = cauchy_matrix(self._panels, z)
        if derivative:
            return self._slopes(cauchy, z)
        return self._with_modes(cauchy, np.log(z - self._start))

    def contains(self, z: Complexes) -> Flags:
        return np.abs(cauchy_matrix(self._panels, _off_the_outline(z)).sum(axis=1)) > 0.01

    def moments(self, values: Complexes, slopes: Complexes) -> Floats:
        by_parts = -slopes.T * self._dz
        modes = by_parts.real @ self._stream
        if self.pulsation:
            modes[:, -1] = self.flux[:, -1] @ values.real
        return np.hstack([by_parts.imag, modes])

    def part(self, values: Complexes) -> Floats:
        return values.real

    def add_body_condition(self, equations: Floats) -> None:
        equations[np.diag_indices(len(equations))] -= 1

    def finer(self) -> "Panels":
        return Panels(self.outline, self.edges, _FINER_ORDER[self.order], self.pulsation)

    def refined(self, potential: Complexes) -> "Panels | None":
        order = _FINER_ORDER[self.order]
        values = potential.T.reshape(potential.shape[1], -1, order)
        # Energy does not depend on a panel's length, so the bare coefficients measure its error.
        tails = np.abs(values @ to_legendre(order)[self.order - 1 :].T) ** 2
        excess = np.where(np.diff(self.edges) > _SHORTEST, tails.sum(axis=(0, 2)), 0)
        room = (_MAX_NODES // order - len(excess)) // 2
        worst = np.argsort(-excess)[: max(room, 0)]
        worst = worst[excess[worst] > excess.max() / 300]
        if not len(worst):
            return None
        left, right = self.edges[worst], self.edges[worst + 1]
        from_left, from_right = (np.isin(end, self.outline.corners) for end in (left, right))
        step = (right - left) / _CORNER_RATIO
        middles = _middles(self.outline, self.edges)[worst][~(from_left | from_right)]
        cuts = np.concatenate([middles, (left + step)[from_left], (right - step)[from_right]])
        return Panels(self.outline, np.union1d(self.edges, cuts), self.order, self.pulsation)

    def _with_modes(self, cauchy: Complexes, source: Complexes) -> Complexes:
        modes = 1j * (cauchy @ self._stream)
        if self.pulsation:  # ψ jumps by the perimeter where the outline closes
            modes[:, -1] += self._perimeter / (2 * np.pi) * source
        return np.hstack([cauchy, modes])

    def _slopes(self, cauchy: Complexes, z: Complexes) -> Complexes:
        """By parts: the Cauchy integral of dw/dζ, and a pole for each small jump at a joint."""
        order, lengths = self.order, np.abs(self._panels[:, 1])
        scaled = (cauchy / self._dz).reshape(len(z), -1, order) * gauss(order)[1]
        offsets = self.outline.curve(self.edges[:-1]) - z[:, None]
        # The true w has no jumps, so a point right on a joint should not feel them.
        softening = 1e-4 * np.minimum(lengths, np.roll(lengths, 1))
        poles = offsets.conj() / (np.abs(offsets) ** 2 + softening**2)
        start, end = legendre.legvander([-1, 1], order - 1) @ to_legendre(order)
        jumps = poles[..., None] * start - np.roll(poles, -1, axis=1)[..., None] * end
        slopes = scaled @ differentiation(order) + 0.5j / np.pi * jumps
        return self._with_modes(slopes.reshape(len(z), -1), -poles[:, 0])


def _nodes(panels: int, order: int) -> int:
    return panels * _FINER_ORDER[order]


def _off_the_outline(z: Complexes) -> Complexes:
    """Exactly on a node or a panel's end, the parts of the integral are separately infinite."""
    return z + np.complex128(3e-15 + 2e-15j)


def _project(outline: Outline, edges: Floats, order: int) -> Complexes:
    """Each panel's Legendre coefficients, with exact ends and least squares in the tangent.

    Sampling a spline instead would turn its small wiggles into an error of first order.
    """
    t, weights = composite_gauss(np.union1d(edges, outline.curve.x), order // 2 + 2)
    panel = np.searchsorted(edges, t).clip(1, len(edges) - 1) - 1
    local = 2 * (t - edges[panel]) / np.diff(edges)[panel] - 1
    moments = legendre.legvander(local, order - 2) * (outline.curve(t, 1) * weights)[:, None]
    tangent = np.add.reduceat(moments, np.searchsorted(panel, np.arange(len(edges) - 1)))
    tangent *= np.arange(order - 1) + 0.5
    straight = ~np.abs(outline.curve.c[:2]).any(axis=0)
    own_piece = np.searchsorted(outline.curve.x, edges[:-1], side="right") - 1
    tangent[straight[own_piece] & (edges[1:] <= outline.curve.x[own_piece + 1]), 1:] = 0
    panels = legendre.legint(tangent, lbnd=-1, axis=1)
    panels[:, 0] += outline.curve(edges[:-1])
    return panels


def _arc_length(speed: Floats) -> Floats:
    """The distance to each node, from the speeds along the panels (one panel in a row)."""
    order = speed.shape[1]
    series = speed @ to_legendre(order).T
    within = legendre.legval(gauss(order)[0], legendre.legint(series.T, lbnd=-1))
    return (within + (np.cumsum(2 * series[:, 0]) - 2 * series[:, 0])[:, None]).ravel()


def _middles(outline: Outline, edges: Floats) -> Floats:
    """Where to halve each panel: at a nearby knot of the spline, which is a weak corner."""
    knots, middles = outline.curve.x, (edges[:-1] + edges[1:]) / 2
    nearest = knots[np.interp(middles, knots, np.arange(len(knots))).round().astype(int)]
    return np.where(np.abs(nearest - middles) < 0.3 * np.diff(edges), nearest, middles)


def _grading(outline: Outline, edges: Floats, order: int, rtol: float) -> Floats:
    """Extra edges towards each corner, as deep as its singularity φ ~ r^α calls for."""
    cuts, period = [], edges[-1]
    for corner in outline.corners[:-1]:
        before = corner or period
        arriving, leaving = outline.curve([np.nextafter(before, 0), corner], 1)
        turn = np.angle(leaving / arriving)
        turn += 2 * np.pi * (turn < -3)  # rounding can make a cusp look like a crack
        alpha = np.pi / (np.pi + turn)
        # Measured on regular polygons: the error is about (1 - α)² (length/order²)^2α / 2.
        allowed = rtol / len(outline.corners) / max(min(abs(alpha - 1), 1) ** 2, 1e-30)
        innermost = max(order**2 * allowed ** (0.5 / min(alpha, 1)), _SHORTEST)
        after = edges[np.searchsorted(edges, corner) + 1] - corner
        for origin, span in (corner, after), (before, edges[edges < before][-1] - before):
            while abs(span) > innermost:
                span /= _CORNER_RATIO
                cuts.append(origin + span)
    return np.array(cuts)
