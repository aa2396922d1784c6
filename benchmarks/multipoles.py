"""A hemisphere and a half circle in deep water, by multipoles. Nothing here uses hydrolib.

The radius, ρ and g are 1, the time factor is exp(−iωt), and C = added mass + i damping/ω.
Galerkin's method fits the hull. Its error falls as the fourth power of the number of multipoles,
which Richardson's extrapolation removes.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import expi, jv, jvp, lpmv, roots_legendre, struve, yv

Flows = tuple[np.ndarray, np.ndarray]  # potentials and outward derivatives, with a row for each


def hemisphere(wavenumbers: np.ndarray, terms: int) -> np.ndarray:
    """Columns of C in surge and heave, and of the exciting forces in surge and heave."""
    return _extrapolated(_hemisphere, wavenumbers, terms)


def half_circle(wavenumbers: np.ndarray, terms: int) -> np.ndarray:
    """Columns of C in sway and heave, by Ursell's multipoles."""
    return _extrapolated(_half_circle, wavenumbers, terms)


def _extrapolated(
    series: Callable[[np.ndarray, int], np.ndarray], wavenumbers: np.ndarray, terms: int
) -> np.ndarray:
    return (16 * series(wavenumbers, terms) - series(wavenumbers, terms // 2)) / 15


def _quadrant(terms: int) -> tuple[np.ndarray, np.ndarray]:
    """Angles from the keel to the waterline, and weights, for products of two multipoles."""
    nodes, weights = roots_legendre(2 * terms + 40)
    return np.pi / 4 * (nodes + 1), np.pi / 4 * weights


def _fit(source: Flows, waveless: Flows, velocity: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The potential on the hull, for this normal velocity."""
    values, slopes = (np.vstack(pair) for pair in zip(source, waveless, strict=True))
    tests = values * weights
    return np.linalg.solve(tests @ slopes.T, tests @ velocity) @ values


def _half_circle(wavenumbers: np.ndarray, terms: int) -> np.ndarray:
    angle, weights = _quadrant(terms)
    u = np.exp(1j * angle)  # the outward derivative of w(u) is u w'(u)
    result = np.empty((len(wavenumbers), 2), dtype=complex)
    for column, (part, lowest) in enumerate([(np.imag, 3), (np.real, 2)]):
        p = lowest + 2 * np.arange(terms)[:, None]
        pole, lower, velocity = part(u**-p), part(u ** (1 - p)), part(u)
        for row, k in enumerate(wavenumbers):
            waveless = pole + k * lower / (p - 1), -p * pole - k * lower
            standing = np.exp(-k * u)
            w = np.array([standing * expi(k * u), standing])
            slope = -k * w + [1 / u, 0 * u]
            if part is np.imag:  # sway needs the horizontal derivative of the source
                w, slope = slope, -k * slope - [1 / u**2, 0 * u]
            outgoing = np.array([1, -1j * np.pi])
            source = outgoing @ part(w), outgoing @ part(u * slope)
            potential = _fit(source, waveless, velocity, weights)
            result[row, column] = -2 * weights @ (potential * velocity)
    return result


def _hemisphere(wavenumbers: np.ndarray, terms: int) -> np.ndarray:
    angle, weights = _quadrant(terms)
    r, z = np.sin(angle), -np.cos(angle)
    weights = weights * r
    forces, excitation = np.empty((2, len(wavenumbers), 2), dtype=complex)
    for column, (m, velocity) in enumerate([(1, r), (0, z)]):
        n = m + 2 * np.arange(1, terms + 1)[:, None]
        pole, lower = lpmv(m, n, -z) / n**m, lpmv(m, n - 1, -z) / (n - m) / n**m
        for row, k in enumerate(wavenumbers):
            waveless = pole + k * lower, -(n + 1) * pole - n * k * lower
            potential = _fit(_wave_term(m, k, r, z), waveless, velocity, weights)
            forces[row, column] = -2 * np.pi / (1 + m) * weights @ (potential * velocity)
            incident = np.exp(k * z) * jv(m, k * r)
            slope = k * z * incident + k * r * np.exp(k * z) * jvp(m, k * r)
            haskind = weights @ (incident * velocity - potential * slope)
            excitation[row, column] = -2 * np.pi * 1j**m * haskind
    return np.hstack([forces, excitation])


def _wave_term(m: int, k: float, r: np.ndarray, z: np.ndarray) -> Flows:
    """∂f/∂z for m = 0 or ∂²f/∂r∂z for m = 1, on the unit sphere.

    Here f = ∫ exp(λz) J₀(λr) dλ/(λ − k), under the pole. It obeys ∂f/∂z = kf + 1/R, which carries
    its closed form on the surface downwards, and Laplace's equation gives the other derivatives.
    """
    nodes, weights = roots_legendre(60)
    end = np.arcsinh(-z / r)
    t = np.outer((nodes + 1) / 2, end)  # the depth is r sinh t
    below = end / 2 * np.exp(k * (z + r * np.sinh(t)))
    x, surface = k * r, np.pi * np.exp(k * z)
    f = surface * (1j * jv(0, x) - (struve(0, x) + yv(0, x)) / 2) - weights @ below
    f_r = k * surface * (-1j * jv(1, x) + (struve(1, x) + yv(1, x)) / 2 - 1 / np.pi)
    f_r += weights @ (below / np.cosh(t) ** 2) / r
    f_z, f_rz = k * f + 1, k * f_r - r
    f_zz = k * f_z - z
    if m == 0:
        return f_z, r * f_rz + z * f_zz
    f_rr = -f_zz - f_r / r
    return f_rz, r * (k * f_rr - 1 + 3 * r**2) + z * (k * f_rz + 3 * r * z)
