"""Gauss rules on panels, and the polynomial calculus that goes with them."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from hydrolib.numerics._arrays import Complexes, Floats

WAVENUMBER_ORDER = 16


@cache
def gauss(order: int) -> tuple[Floats, Floats]:
    return legendre.leggauss(order)


def composite_gauss(edges: ArrayLike, order: int) -> tuple[Floats, Floats]:
    """Nodes and weights for the panels between consecutive `edges`, as flat arrays."""
    edges = np.asarray(edges, dtype=float)
    nodes, weights = gauss(order)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


@cache
def to_legendre(order: int) -> Floats:
    """The matrix that takes values at the Gauss nodes to Legendre coefficients."""
    nodes, weights = gauss(order)
    return (np.arange(order)[:, None] + 0.5) * legendre.legvander(nodes, order - 1).T * weights


@cache
def legendre_derivative(order: int) -> Floats:
    """The square matrix that differentiates a vector of Legendre coefficients."""
    return np.vstack([legendre.legder(np.eye(order)), np.zeros(order)])


@cache
def differentiation(order: int) -> Floats:
    """The matrix that takes values at the Gauss nodes to derivatives there."""
    at_nodes = legendre.legvander(gauss(order)[0], order - 1)
    return at_nodes @ legendre_derivative(order) @ to_legendre(order)


def at_gauss_nodes(panels: Complexes) -> tuple[Complexes, Complexes]:
    """From each panel's Legendre coefficients, in a row, to its points and their steps dz."""
    order = panels.shape[1]
    nodes, weights = gauss(order)
    at_nodes = legendre.legvander(nodes, order - 1).T
    steps = panels @ legendre_derivative(order).T @ at_nodes * weights
    return (panels @ at_nodes).ravel(), steps.ravel()


def running_integral(rates: Floats) -> Floats:
    """The integral up to each node, from its rates along the panels (one panel in a row)."""
    order = rates.shape[1]
    series = rates @ to_legendre(order).T
    within = legendre.legval(gauss(order)[0], legendre.legint(series.T, lbnd=-1))
    return (within + (np.cumsum(2 * series[:, 0]) - 2 * series[:, 0])[:, None]).ravel()


def split_long(edges: Floats, longest: float) -> Floats:
    """Divide evenly each panel that is longer than `longest`."""
    counts = np.ceil(np.diff(edges) / longest).clip(1).astype(int)
    return np.interp(np.arange(counts.sum() + 1), np.append(0, np.cumsum(counts)), edges)


def doubling(first: float, last: float) -> Floats:
    """first, 2 first, 4 first, ..., all below `last`."""
    return first * 2.0 ** np.arange(max(np.ceil(np.log2(last / first)), 0))


def wavenumber_rule(
    first: float, last: float, longest: float, pole: float
) -> tuple[Floats, Floats]:
    """Nodes and weights for a principal-value integral from 0 to `last` (or a little beyond).

    Panels double in length, up to `longest`, away from zero (starting at `first`) and away from
    the pole. The pole is in the middle of a panel of even order, where its odd part cancels.
    """
    if not 0 < pole < 2 * last:
        edges = split_long(np.concatenate([[0], doubling(first, last), [last]]), longest)
        return composite_gauss(edges, WAVENUMBER_ORDER)
    half = min(pole, longest) / 2
    last = max(last, pole + 2 * half)
    steps = doubling(half, last)
    edges = np.concatenate([[0, last], doubling(first, last), pole - steps, pole + steps])
    edges = np.unique(edges[(edges >= 0) & (edges <= last)])
    below, above = edges[edges <= pole - half], edges[edges >= pole + half]
    edges = np.append(split_long(below, longest), split_long(above, longest))
    return composite_gauss(edges, WAVENUMBER_ORDER)
