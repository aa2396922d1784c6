"""Slowly converging series and long continued fractions."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import lapack

from hydrolib.numerics._arrays import Floats, Integers
from hydrolib.numerics._quadrature import gauss

_DIRECT_TERMS = 32
_NODES_PER_BLOCK = 16
_SAMPLING_ERROR = 1e-12


def continued_fraction(b: Floats, c: Floats) -> Floats:
    """All of x[j] = b[j] + c[j] / x[j-1] along the last axis, from x[0] = b[0]; b, c > 0.

    These are the pivots of a tridiagonal matrix, so LAPACK runs the loop. A tiny subdiagonal
    keeps it from exchanging rows, and a zero in `c` restarts it for each leading index.
    """
    tiny = 2.0**-400
    upper = c / tiny
    upper[..., 0] = 0
    diagonal = np.concatenate([b.ravel(), [1.0, 1.0]])  # the wrapper needs at least three rows
    upper = np.concatenate([upper.ravel()[1:], [0.0, 0.0]])
    pivots = lapack.dgttrf(np.full(upper.size, -tiny), diagonal, upper)[1]
    return pivots[:-2].reshape(b.shape)


def richardson(partial_sums: Sequence[Floats], powers: Sequence[int]) -> Floats:
    """The limit of sums of N, 2N, 4N, ... terms whose remainder has these powers of 1/N."""
    column = np.array(partial_sums[-len(powers) - 1 :])
    for power in powers[: len(column) - 1]:
        column = column[1:] + (column[1:] - column[:-1]) / (2**power - 1)
    return column[-1]


@cache
def _block_rule(start: int) -> tuple[Integers, Floats]:
    """A few integers in (start, 2 start] and weights that sum a smooth term over all of them."""
    middle, half = 1.5 * start + 0.5, (start - 1) / 2
    nodes = np.round(middle + half * gauss(_NODES_PER_BLOCK)[0]).astype(np.int64)
    everyone = (np.arange(start + 1, 2 * start + 1) - middle) / half
    moments = legendre.legvander(everyone, _NODES_PER_BLOCK - 1).sum(axis=0)
    at_nodes = legendre.legvander((nodes - middle) / half, _NODES_PER_BLOCK - 1)
    return nodes, np.linalg.solve(at_nodes.T, moments)


def sum_to_infinity(
    term: Callable[[int], Floats], powers: Sequence[int], rtol: float, max_terms: int
) -> tuple[Floats, float]:
    """Sum term(1) + term(2) + ..., smooth in its index, and estimate the relative error.

    The number of terms doubles until three extrapolations in a row agree. Late terms are
    sampled, not all computed, so each doubling costs only sixteen of them.
    """
    count = _DIRECT_TERMS
    sums = [np.sum([term(index) for index in range(1, count + 1)], axis=0)]
    limits, error = list(sums), np.inf
    while error > rtol and count < max_terms:
        nodes, weights = _block_rule(count)
        sums.append(sums[-1] + weights @ [term(int(index)) for index in nodes])
        count *= 2
        limits.append(richardson(sums, powers))
        if len(limits) >= 3:
            error = float(np.max(np.ptp(limits[-3:], axis=0) / np.abs(limits[-1])))
    return limits[-1], error + _SAMPLING_ERROR
