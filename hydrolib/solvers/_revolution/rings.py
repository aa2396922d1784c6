"""Rings of sources and dipoles under a surface with φ = 0, integrated along the meridian."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy.special import ellipe, ellipkm1, hyp2f1

from hydrolib.numerics._arrays import Complexes, Floats, batches
from hydrolib.numerics._quadrature import composite_gauss, gauss, legendre_derivative, to_legendre
from hydrolib.solvers._revolution.surface import Surface

_NEAR = 3  # Bernstein radius inside which a panel's own nodes will not do
_NEAR_NODES = 24  # on each side of the nearest point
# Gauss panels in the logarithm of the distance from a target on the panel itself.
_OWN_PANEL = [(0, 2.5, 18), (2.5, 7, 14), (7, 15, 12), (15, 32, 11)]


def layer_matrices(surface: Surface, targets: Complexes | None = None) -> Floats:
    """The single and double layer for m = 0 and 1, with axes (layer, m, target, node).

    With no `targets` they are the nodes, and the double layer is a principal value.
    """
    points = surface.points if targets is None else targets
    direct = _free_space(surface, points, on_nodes=targets is None)
    image = _free_space(surface, points.conj(), on_nodes=False)
    if targets is None:
        # Body and image together subtend half of space. Imposing that exactly saves the digits
        # that a narrow spike of water, such as the horn torus's, would otherwise amplify.
        direct[1, 0] -= np.diag(0.5 + (direct[1, 0] + image[1, 0]).sum(axis=1))
    return direct - image


def _kernels(radius: Floats, offset: Complexes, step: Complexes) -> Floats:
    """A ring at `offset` from a target at `radius`, times r ds for the meridian's `step`."""
    ring = np.maximum(radius + offset.real, 1e-100)  # rounding can put a cusp across the axis
    distance2 = offset.real**2 + offset.imag**2
    product = 4 * radius * ring
    span2 = distance2 + product
    complement, modulus2 = distance2 / span2, product / span2
    first, second = ellipkm1(complement), ellipe(modulus2)
    # The toroidal functions Q(χ) of degree -1/2 and 1/2 and (χ² - 1) Q'(χ), over the modulus.
    chi = 1 + 2 * distance2 / product
    toroidal = np.array([first, chi * first - 2 * second / modulus2])
    small = modulus2 < 0.01  # there the difference cancels
    toroidal[1, small] = np.pi / 16 * modulus2[small] * hyp2f1(1.5, 1.5, 3, modulus2[small])
    slopes = np.array([-second / modulus2, (chi * toroidal[1] - first) / 2])
    normal = -1j * step
    approach = 2 * ring * (normal.conj() * offset).real / distance2 - normal.real
    double = slopes * modulus2 / 2 * approach - toroidal * normal.real / 2
    return np.array([toroidal * (ring * np.abs(step)), double]) / (np.pi * np.sqrt(span2))


def _free_space(surface: Surface, targets: Complexes, on_nodes: bool) -> Floats:
    order, radii = surface.order, targets.real[:, None]
    offsets = surface.points - targets[:, None]
    if on_nodes:
        np.fill_diagonal(offsets, 1)  # replaced below
    matrices = _kernels(radii, offsets, surface.steps)
    blocks = matrices.reshape(2, 2, len(targets), -1, order)

    guess = (targets[:, None] - surface.panels[:, 0]) / surface.panels[:, 1]
    near = np.abs(guess - 1) + np.abs(guess + 1) < _NEAR + 1 / _NEAR
    if on_nodes:
        node = np.arange(len(targets))
        near[node, node // order] = False
        blocks[:, :, node, node // order] = _own_panels(surface)
    row, panel = np.nonzero(near)
    for part in batches(len(row), 4000):
        i, j = row[part], panel[part]
        blocks[:, :, i, j] = _near_panels(
            surface.panels[j], surface.slopes[j], targets[i], guess[i, j]
        )
    return matrices


def _near_panels(
    panels: Complexes, slopes: Complexes, targets: Complexes, root: Complexes
) -> Floats:
    """One target and one panel in each row, with nodes crowded towards the nearest point."""
    order = panels.shape[1]
    for _ in range(4):  # Newton steps from points kept on the panel, so that they cannot run away
        foot = root.real.clip(-1, 1)
        polynomials = legendre.legvander(foot, order - 1)
        miss = np.sum(polynomials * panels, axis=1) - targets
        root = foot - miss / np.sum(polynomials * slopes, axis=1)
    foot = root.real.clip(-1, 1)[:, None, None]
    distance = np.maximum(np.abs(root[:, None, None] - foot), 1e-12)
    u, du = composite_gauss([0, 1], _NEAR_NODES)
    reach = np.arcsinh((np.array([[-1], [1]]) - foot) / distance)
    t = (foot + distance * np.sinh(reach * u)).reshape(len(targets), -1)
    dt = (distance * np.cosh(reach * u) * np.abs(reach) * du).reshape(t.shape)
    polynomials = np.ascontiguousarray(legendre.legvander(t, order - 1))
    geometry = (polynomials @ np.stack([panels, slopes], axis=-1).view(float)).view(complex)
    kernels = _kernels(targets.real[:, None], geometry[..., 0] - targets[:, None], geometry[..., 1])
    return np.einsum("lmpq,pqn->lmpn", kernels * dt, polynomials) @ to_legendre(order)


def _own_panels(surface: Surface) -> Floats:
    order = surface.order
    polynomials, differences, weights = _own_panel_rule(order)
    offsets = np.tensordot(surface.panels, differences, (1, 2))
    slopes = np.tensordot(surface.slopes, polynomials, (1, 2))
    kernels = _kernels(surface.points.real.reshape(-1, order, 1), offsets, slopes)
    return np.einsum("lmpiq,iqj->lmpij", kernels, weights).reshape(2, 2, -1, order)


@cache
def _own_panel_rule(order: int) -> tuple[Floats, Floats, Floats]:
    """For each node: Legendre polynomials at its rule's points, their change, and the weights."""
    v, dv = np.hstack([composite_gauss([low, high], count) for low, high, count in _OWN_PANEL])
    node = gauss(order)[0][:, None]
    shifts = np.hstack([(-1 - node) * np.exp(-v), (1 - node) * np.exp(-v)])
    polynomials = legendre.legvander(node + shifts, order - 1)
    # Integrating the derivative keeps the relative accuracy of very short chords.
    u, du = composite_gauss([0, 1], order // 2 + 1)
    along = legendre.legvander(node[..., None] + shifts[..., None] * u, order - 1)
    differences = shifts[..., None] * (du @ along) @ legendre_derivative(order)
    weights = (np.abs(shifts) * np.tile(dv, 2))[..., None] * (polynomials @ to_legendre(order))
    return polynomials, differences, weights
