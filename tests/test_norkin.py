import numpy as np
import pytest
from numpy import pi
from numpy.testing import assert_allclose
from scipy.special import zeta

import hydrolib as hl
from hydrolib.papers import norkin


def solve(body, **boundary):
    return hl.impact(body, **boundary, rho=1, rtol=1e-10)


@pytest.mark.parametrize("boundary", ["depth", "tank_radius"])
@pytest.mark.parametrize(("name", "sizes"), [("disk", (1,)), ("spheroid", (1, 0.5))])
def test_remainder_is_of_seventh_order(name, sizes, boundary):
    body, constants = getattr(hl.BodyOfRevolution, name)(*sizes), getattr(norkin, name)(*sizes)
    remainders = [
        solve(body, **{boundary: d}).heave - norkin.added_mass(constants, **{boundary: d})
        for d in (6, 12, 24)
    ]
    # The eighth power shifts each slope by a multiple of 1/d, which two slopes eliminate.
    near, far = -np.diff(np.log2(np.abs(remainders)))
    assert_allclose(2 * far - near, 7, atol=0.1)


def test_inertia_on_its_correction():
    torus = norkin.horn_torus(1)
    exact = solve(hl.BodyOfRevolution.horn_torus(1), depth=20).pitch
    assert_allclose(
        norkin.added_inertia(torus, depth=20) - torus.inertia, exact - torus.inertia, rtol=0.02
    )


def test_sphere_series_and_its_next_term():
    printed = norkin.sphere_series(1, [1.5, 2, 2.5]) / (pi / 3)
    assert_allclose(printed, [1.215827, 1.087035, 1.043914], atol=5e-7, rtol=0)
    quoted = norkin.sphere_series(1, [1.5, 2, 2.5], order=13) / (pi / 3)
    assert_allclose(quoted, [1.215981, 1.087038, 1.043915], atol=5e-7, rtol=0)


def test_sphere_beside_a_wall_has_an_eighth_order_remainder():
    near, far = (
        solve(hl.BodyOfRevolution.sphere(1), wall_distance=d).heave
        - norkin.added_mass(norkin.sphere(1), wall_distance=d)
        for d in (5, 10)
    )
    assert_allclose(np.log2(near / far), 8, atol=0.05)


def test_spheroid_is_smooth_through_the_sphere_and_down_to_the_disk():
    def constants(draft):
        body = norkin.spheroid(1, draft)
        return np.array([body.mass, body.q, body.inertia, body.c_y])

    assert_allclose(constants(1e-12), [4 / 3, -4 / 15, 8 / 45, 8 / 45], rtol=1e-10)
    assert_allclose(constants(0.5**0.5 - 1e-13), constants(0.5**0.5 + 1e-13), rtol=1e-11)
    e = 1 - (1 + 2.0**-30) ** 2
    assert_allclose(constants(1 + 2.0**-30)[2], 2 * pi / 45 * e**2, rtol=1e-8)


@pytest.mark.parametrize("half", [1.1, 4, 30])
def test_two_bodies_against_a_lattice_of_images(half):
    n, h = np.arange(-20_000, 20_001), 5.0
    z = 2 * h * n
    other = np.sum((-1.0) ** n * (4 * half**2 - 2 * z**2) / (4 * half**2 + z**2) ** 2.5)
    expected = pi / 2 * (3 * zeta(3) / (8 * h**3) + other)
    value = norkin.two_bodies(norkin.sphere(1), depth=h, wall_distance=half)
    assert_allclose(value - pi / 3, expected, rtol=1e-10)


def test_bottom_reflection_cancels_the_flow_through_the_bottom():
    body, r, z = norkin.disk(1), np.array([[0.0], [2], [7]]), 3 - np.array([0, 1e-4, 2e-4])
    distance = np.hypot(r, z)
    octupole = 3 * body.q * z * (2 * z**2 - 3 * r**2) / (4 * pi * distance**7)
    total = (
        norkin.bottom_reflection(body, r, z, depth=3)
        - body.mass * z / (2 * pi * distance**3)
        - octupole
    )
    assert np.abs(total @ [3, -4, 1]).max() / 2e-4 < 1e-9


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "exactly one"),
        ({"depth": 3, "tank_radius": 3}, "exactly one"),
        ({"depth": [3, 1]}, "depth must be over 1, to leave a clearance, got 1"),
        ({"wall_distance": 2}, "over 2"),
        ({"depth": 3, "order": 7}, "order must be"),
    ],
)
def test_bad_input(options, cause):
    with pytest.raises(ValueError, match=cause):
        norkin.added_mass(norkin.horn_torus(1), **options)


def test_too_shallow_for_the_expansion_warns():
    with pytest.warns(hl.AccuracyWarning, match="fails for depth = 0.3"):
        norkin.added_mass(norkin.disk(1), depth=[2, 0.3])
