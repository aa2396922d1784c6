"""The wetted surface as Gauss nodes on a meridian."""

import numpy as np
from numpy.polynomial import legendre

from hydrolib.numerics._arrays import Floats
from hydrolib.numerics._quadrature import at_gauss_nodes, legendre_derivative, to_legendre
from hydrolib.solvers._mesh import Mesh

MODES = ("surge", "heave", "pitch")
AZIMUTHAL_ORDERS = (1, 0, 1)


class Surface:
    def __init__(self, mesh: Mesh, order: int) -> None:
        self.mesh, self.order = mesh, order
        self.panels = mesh.panels(order)
        self.slopes = self.panels @ legendre_derivative(order).T
        self.points, self.steps = at_gauss_nodes(self.panels)
        self.normals = -1j * self.steps / np.abs(self.steps)
        #: Quadrature weights for r ds.
        self.areas = self.points.real * np.abs(self.steps)
        turning = (self.points.conj() * self.normals).imag
        #: The normal velocity in each mode; pitch lifts the side at θ = 0.
        self.velocities = np.column_stack([self.normals.real, self.normals.imag, turning])

    def masses(self, potentials: Floats) -> Floats:
        """The 3 × 3 added-mass matrix, for ρ = 1."""
        round_the_axis = np.pi * np.array([[1, 0, 1], [0, 2, 0], [1, 0, 1]])
        return -round_the_axis * ((self.velocities.T * self.areas) @ potentials)

    def moments(self, potentials: Floats) -> tuple[float, float]:
        """∫ (g ∂φ/∂n - φ ∂g/∂n) dS for g = z³/3 - r²z/2 in heave, and g = xz in pitch."""
        r, z, n = self.points.real, self.points.imag, self.normals
        cubic = (z**3 / 3 - r**2 * z / 2) * n.imag
        cubic -= potentials[:, 1] * ((z**2 - r**2 / 2) * n.imag - r * z * n.real)
        quadratic = r * z * self.velocities[:, 2] - potentials[:, 2] * (z * n.real + r * n.imag)
        return float(2 * np.pi * cubic @ self.areas), float(np.pi * quadratic @ self.areas)

    def interpolate(self, values: Floats, t: Floats) -> Floats:
        """From values at the nodes to any parameters of the curve."""
        edges = self.mesh.edges
        panel = np.searchsorted(edges, t, side="right").clip(1, len(self.mesh)) - 1
        local = 2 * (t - edges[panel]) / np.diff(edges)[panel] - 1
        series = values.reshape(-1, self.order) @ to_legendre(self.order).T
        return legendre.legval(local, np.moveaxis(series[panel], -1, 0), tensor=False)
