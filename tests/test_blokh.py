import mpmath
import numpy as np
import pytest
from numpy import pi
from numpy.testing import assert_allclose
from scipy.special import zeta

from hydrolib.numerics._series import richardson
from hydrolib.papers import blokh


def coefficients(a, b=1.0, **where):
    upright, lying = blokh.vertical_axis(a, b, **where), blokh.horizontal_axis(a, b, **where)
    return np.array([upright.lambda_, lying.lambda_x, lying.lambda_y, lying.lambda_zz])


def legendre_response(n, m, a, region, vessel_a):
    """F_n^m straight from its definition, in multiple precision, for b = 1."""
    a = mpmath.mpf(a)
    focus = mpmath.sqrt(a**2 - 1)  # imaginary when oblate

    def value_and_slope(kind, z):
        row = [1, z] if kind == "P" else [mpmath.acoth(z), z * mpmath.acoth(z) - 1]
        for k in range(1, n):
            row.append(((2 * k + 1) * z * row[k] - k * row[k - 1]) / (k + 1))
        here, slope = row[n], n * (z * row[n] - row[n - 1]) / (z**2 - 1)
        for k in range(m):  # differentiate Legendre's equation m times
            curvature = ((n - k) * (n + k + 1) * here - 2 * (k + 1) * z * slope) / (z**2 - 1)
            here, slope = slope, curvature
        weight = (z**2 - 1) ** (m / 2)
        return weight * here, weight * (slope + m * z * here / (z**2 - 1))

    z0 = a / focus
    (p, dp), (q, dq) = value_and_slope("P", z0), value_and_slope("Q", z0)
    if region == "interior":
        return float(mpmath.re(z0 * p / ((z0**2 - 1) * dp)))
    echo = 0
    if region == "confocal":
        z1 = vessel_a / focus
        echo = value_and_slope("Q", z1)[1] / value_and_slope("P", z1)[1]
    return float(mpmath.re(-z0 * (q - echo * p) / ((z0**2 - 1) * (dq - echo * dp))))


@pytest.mark.parametrize("a", [1 / 400, 0.5, 0.99, 1.01, 3, 500])
@pytest.mark.parametrize(
    ("region", "stretch", "rtol"),
    [
        ("exterior", None, 1e-13),
        ("interior", None, 1e-13),
        ("confocal", 1.5, 1e-11),
        ("confocal", 1.001, 1e-11),
        ("confocal", 1.000001, 1e-11),
        ("confocal", 1 + 1e-13, 1e-11),
    ],
)
def test_response_against_multiprecision_legendre_functions(a, region, stretch, rtol):
    vessel_a = stretch and a * stretch
    for n, m in [(2, 1), (3, 2), (12, 1), (12, 12), (60, 31)]:
        with mpmath.workdps(200):
            exact = legendre_response(n, m, a, region, vessel_a)
        value = blokh.response(n, a, 1, region=region, vessel_a=vessel_a)[m]
        assert_allclose(value, exact, rtol=rtol)


@pytest.mark.parametrize(
    ("a", "axis", "motion", "region", "vessel_a"),
    [
        (40, "vertical", "x", "exterior", None),
        (40, "horizontal", "x", "exterior", None),
        (1 / 30, "horizontal", "y", "interior", None),
        (1 / 30, "horizontal", "yaw", "exterior", None),
        (2, "horizontal", "y", "confocal", 2.02),
    ],
)
def test_sampling_the_late_terms_loses_nothing(a, axis, motion, region, vessel_a):
    where = {"region": region, "vessel_a": vessel_a}
    sums = np.cumsum(blokh.series_terms(4096, a, 1, axis=axis, motion=motion, **where))
    limit = richardson(sums[[511, 1023, 2047, 4095]], (2, 3, 4))
    index = 0 if axis == "vertical" else 1 + ("x", "y", "yaw").index(motion)
    assert_allclose(coefficients(a, **where)[index], limit, rtol=1e-10)


@pytest.mark.parametrize("stretch", [1.5, 1.01, 1.0001, 1.000001])
def test_concentric_spheres_by_their_elementary_series(stretch):
    nu = np.arange(1.0, 2_000_001)
    n, c = 2 * nu, np.cumprod(1 - 0.5 / nu)
    shares = 3 * (4 * nu + 1) * nu * (n + 1) * (c / ((n - 1) * (n + 2))) ** 2
    log_tau = -(2 * n + 1) * np.log1p(stretch - 1)
    exact = np.sum(shares * (1 / (n + 1) + np.exp(log_tau) / n) / -np.expm1(log_tau))
    assert_allclose(coefficients(1, region="confocal", vessel_a=stretch)[:3], exact, rtol=3e-10)


@pytest.mark.parametrize(
    ("region", "translation", "yaw"),
    [
        ("exterior", 4 / pi - 1, 17 / (18 * pi) - 19 / 96),
        ("interior", 4 / pi - 7 / 8, 17 / (18 * pi) - 1 / 6),
    ],
)
@pytest.mark.parametrize("a", [1 - 1e-12, 1, 1 + 1e-12])
def test_smooth_through_the_sphere(region, translation, yaw, a):
    e2 = (a - 1) * (a + 1) / a**2
    assert_allclose(coefficients(a, region=region), [translation] * 3 + [yaw * e2**2], rtol=2e-11)


@pytest.mark.parametrize("region", ["exterior", "interior"])
def test_slender_limits(region):
    limits = [1, 7 * zeta(3) / pi**2 / 1000**2, 4 / pi**2, 4 / pi**2]
    assert_allclose(coefficients(1000, region=region), limits, rtol=2e-3)


def test_disk_limits():
    t = 1e-3
    outside = [(pi / 12 + 1 / (4 * pi)) * t, 4 / pi * (4 / pi - 1) / t]
    outside.append((176 / (9 * pi**2) - 16 / (3 * pi)) / t)
    assert_allclose(coefficients(t)[[0, 1, 3]], outside, rtol=2e-3)
    assert_allclose(coefficients(t, region="interior")[[0, 1, 3]], [t**2, 1, 1], rtol=2e-3)


def test_a_vessel_adds_mass_and_a_far_one_adds_none():
    rng = np.random.default_rng(1)
    for a in 10 ** rng.uniform(-1, 1, 4):
        near, middle, far = (
            coefficients(a, region="confocal", vessel_a=a * stretch) for stretch in (1.1, 2, 1e200)
        )
        assert np.all(near > middle) and np.all(middle > far)
        assert_allclose(far, coefficients(a), rtol=1e-13)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_unit_of_length_scales_only_z0(unit):
    plain, scaled = blokh.horizontal_axis(3, 1), blokh.horizontal_axis(3 * unit, unit)
    assert_allclose([scaled.lambda_zz, scaled.z0 / unit], [plain.lambda_zz, plain.z0], rtol=1e-13)


def test_broadcasting():
    result = blokh.horizontal_axis([[1], [2]], [1, 2, 3], region="confocal", vessel_a=[4, 5, 6])
    single = blokh.horizontal_axis(2, 3, region="confocal", vessel_a=6)
    assert result.z0.shape == (2, 3)
    assert (result.z0[1, 2], result.lambda_y[1, 2]) == (single.z0, single.lambda_y)
    assert blokh.vertical_axis([], 1).lambda_.shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"a": -1}, "a must be positive and finite, got -1"),
        ({"b": [1, np.nan]}, "b must be positive and finite, got nan"),
        ({"a": "2"}, "a must be a real number"),
        ({"a": 2j}, "a must be a real number"),
        ({"a": 1001}, "a/b must be between 1/1000 and 1000, got 1001"),
        ({"region": "inside"}, "region must be one of"),
        ({"region": "confocal"}, "vessel_a must be given"),
        ({"vessel_a": 3}, "and only then"),
        ({"region": "confocal", "vessel_a": 2}, "vessel_a must be larger than a = 2"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        blokh.vertical_axis(**{"a": 2, "b": 1, **arguments})
