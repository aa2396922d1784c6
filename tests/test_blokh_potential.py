"""The potential is checked against its boundary-value problem, in Cartesian coordinates."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

from hydrolib.papers import blokh

MOTIONS = [("vertical", "x"), ("horizontal", "x"), ("horizontal", "y"), ("horizontal", "yaw")]
pytestmark = pytest.mark.parametrize("a", [0.6, 2.0])


def semi_axes(a, b, axis):
    return np.array([b, b, a] if axis == "vertical" else [a, b, b])[:, None]


def wetted_surface(axes, nodes=16):
    """Quadrature points on the half z > 0, and outward normals times area."""
    gauss, weights = np.polynomial.legendre.leggauss(nodes)
    polar, around = np.meshgrid(np.pi / 4 * (gauss + 1), np.pi * (np.arange(28) + 0.5) / 14)
    unit = np.array([np.sin(polar) * np.cos(around), np.sin(polar) * np.sin(around), np.cos(polar)])
    solid_angle = (np.sin(polar) * weights * np.pi**2 / 56).ravel()
    unit = unit.reshape(3, -1)
    return axes * unit, axes.prod() * unit / axes * solid_angle


def normal_velocity(motion, points, normals):
    yaw = points[0] * normals[1] - points[1] * normals[0]
    return {"x": normals[0], "y": normals[1], "yaw": yaw}[motion]


@pytest.mark.parametrize(("axis", "motion"), MOTIONS)
@pytest.mark.parametrize("region", ["exterior", "interior", "confocal"])
def test_boundary_value_problem(a, axis, motion, region):
    vessel_a = 1.5 * a if region == "confocal" else None
    case = {"a": a, "b": 1, "axis": axis, "motion": motion, "region": region, "vessel_a": vessel_a}
    phi = partial(blokh.potential, terms=4, **case)
    side = -1 if region == "interior" else 1
    points, normals = wetted_surface(semi_axes(a, 1, axis))
    flux = normal_velocity(motion, points, normals)

    reference = 2 / 3 * np.pi * a * ((a**2 + 1) / 5 if motion == "yaw" else 1)
    assert_allclose(
        -side * phi(*points) @ flux / reference, blokh.series_terms(4, **case).sum(), rtol=1e-11
    )

    # A cut series meets the body's condition in the mean, against any function that it contains.
    area = np.linalg.norm(normals, axis=0)
    step = side * 1e-5 * normals / area
    slope = side * (4 * phi(*points + step) - phi(*points + 2 * step) - 3 * phi(*points)) / 2e-5
    assert_allclose(phi(*points) @ (slope * area), phi(*points) @ flux, rtol=1e-6)

    inside = points[:, ::41] * (1 + side * 0.1)
    shifts = 1e-4 * np.vstack([np.eye(3), -np.eye(3)])[:, :, None]
    laplacian = (sum(phi(*inside + shift) for shift in shifts) - 6 * phi(*inside)) / 1e-8
    assert np.abs(laplacian).max() < 2e-5
    assert_allclose(phi(*inside * [[1], [1], [-1]]), -phi(*inside), atol=1e-14)

    if vessel_a:
        wall, out = wetted_surface(semi_axes(vessel_a, np.sqrt(vessel_a**2 - a**2 + 1), axis), 4)
        out *= 1e-5 / np.linalg.norm(out, axis=0)
        through = (4 * phi(*wall - out) - phi(*wall - 2 * out) - 3 * phi(*wall)) / 2e-5
        assert np.abs(through).max() < 1e-7


def test_focal_points_and_the_sphere_are_not_special(a):
    for shape in (a, 1.0):
        phi = partial(blokh.potential, a=shape, b=1, axis="horizontal", region="interior")
        x, y, z = np.transpose([[0, 0, 0], [0.3, 0, 0], [0, 0.2, 0.3], [0.2, 0.2, 0.2]])
        assert_allclose(phi(x, y, z), phi(x + 1e-9, y + 1e-9, z + 1e-9), atol=1e-8)
    near_sphere = blokh.potential(1, 2, 1, 1 + 1e-10 * (a - 1), 1, axis="vertical")
    assert_allclose(near_sphere, blokh.potential(1, 2, 1, 1, 1, axis="horizontal"), rtol=1e-9)


def test_default_truncation_and_scaling(a):
    angle = np.linspace(0, np.pi / 2, 200)
    phi = partial(blokh.potential, axis="vertical")
    fine = phi(np.cos(angle), 0, a * np.sin(angle), a, 1, terms=300)
    coarse = phi(3 * np.cos(angle), 0, 3 * a * np.sin(angle), 3 * a, 3) / 3
    assert np.abs(coarse - fine).max() < 0.025 * np.abs(fine).max()


def test_points_outside_the_liquid_are_refused(a):
    with pytest.raises(ValueError, match=r"\(0.1, 0.0, 0.1\) is not in the exterior"):
        blokh.potential([5, 0.1], 0, 0.1, a, 1, axis="vertical")
    with pytest.raises(ValueError, match="not in the confocal"):
        blokh.potential(9, 0, 1, a, 1, axis="vertical", region="confocal", vessel_a=3)
    with pytest.raises(ValueError, match="with a vertical axis"):
        blokh.potential(9, 0, 1, a, 1, axis="vertical", motion="yaw")
