from dataclasses import replace

import mpmath
import numpy as np
import pytest
from numpy import pi
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose

import hydrolib as hl
from hydrolib.numerics._quadrature import composite_gauss
from hydrolib.papers import terentiev
from hydrolib.papers.terentiev import Entry
from hydrolib.solvers.thin_plate import piercing_plate

CHEEKS = Polynomial([0, 0.1, 0.02, -0.01]), Polynomial([0, -0.05, -0.04])
MOTION = dict(U=-2, U_dot=0.5, V=0.1, V_dot=-0.2, Omega=0.02, omega=0.05, omega_dot=0.1)


def general(degrees, t=0.0):
    """The same accelerating, drifting and turning body, a time t later."""
    m = MOTION
    later = {name: m[name] + t * m[f"{name}_dot"] for name in ("U", "V", "omega")}
    later["Omega"] = m["Omega"] + t * m["omega"] + t**2 * m["omega_dot"] / 2
    length = 1.5 - t * m["U"] - t**2 * m["U_dot"] / 2
    return Entry(*CHEEKS, angle=np.radians(degrees), length=length, rho=1, **m | later)


def rate(function, step=1e-3):
    return np.dot([1, -8, 8, -1], [function(n * step) for n in (-2, -1, 1, 2)]) / (12 * step)


def printed_forms(k):
    """I1, I4 and I6 as in the paper, in multiple precision, where 0/0 does no harm."""
    rest, half = 1 - k, mpmath.mpf(1) / 2
    f1, f2, f7 = (mpmath.hyp2f1(k + half, k - n - half, k + 3 * half, k) for n in range(3))
    f3, f4, f5, f6 = (
        mpmath.hyp2f1(m * k, m * k - n, m * k + 1, k) for m, n in [(2, 1), (2, 2), (3, 2), (3, 3)]
    )
    force = 2 * k ** (half - k) / (1 + 2 * k) * (rest * f1 - f2) + mpmath.sinpi(k) / (2 * k) * (
        f4 - rest * f3
    )
    moment = k ** (half - 2 * k) * (((1 - 4 * k) * rest * f1 - 2 * f7) / (1 + 2 * k) + f2)
    moment += (f6 - rest * f5) / (3 * k) * mpmath.sinpi(2 * k)
    return [
        float(4 * force / (rest ** (2 * rest) * mpmath.cospi(k))),
        float(2 * mpmath.sqrt(k / mpmath.pi) * f1 / ((1 + 2 * k) * rest**rest)),
        float(3 * moment / (rest ** (3 * rest) * mpmath.cospi(2 * k))),
    ]


@pytest.mark.parametrize("degrees", [0.1, 7, 45, 45 + 1e-7, 90 - 1e-7, 90, 135, 135 + 1e-7, 179.9])
def test_coefficients_at_awkward_angles(degrees):
    values = terentiev.wedge_coefficients(np.radians(degrees))
    with mpmath.workdps(60):
        k = mpmath.mpf(degrees) / 180 + mpmath.mpf(10) ** -25
        assert_allclose(
            values[[0, 3, 5, 1, 4, 6]], printed_forms(k) + printed_forms(1 - k), rtol=1e-11
        )
    # With one cheek flat, the drag is the double integral that I3 replaces.
    drag = Entry(
        *((0.1, 0) if degrees < 90 else (0, -0.1)),
        angle=np.radians(degrees),
        length=1,
        U=-1,
        rho=200,
    )
    assert_allclose(drag.loads().X - values[0 if degrees < 90 else 1] / 2, values[2], rtol=1e-10)


def test_hypergeometric_forms_in_double_precision():
    angles = np.radians([5, 44, 100, 170])
    forms = terentiev.hypergeometric_forms(angles)
    assert_allclose(forms, terentiev.wedge_coefficients(angles)[[0, 3, 5]], rtol=1e-10)
    with pytest.raises(ValueError, match="multiple of 45"):
        terentiev.hypergeometric_forms(pi / 2)


def test_planing_limit():
    limit = terentiev.wedge_coefficients(0)
    assert_allclose(terentiev.wedge_coefficients(1e-24), limit, atol=1e-11)
    assert_allclose(
        terentiev.wedge_coefficients(pi - 1e-15), terentiev.wedge_coefficients(pi), atol=1e-7
    )
    loads = Entry(0, -0.1, angle=0, length=2, V=0.3, V_dot=1, rho=1).loads()
    assert_allclose(
        [loads.Y, loads.X_suction, loads.M], [-pi / 2, -pi * 0.09 / 4, pi / 2], rtol=1e-11
    )


@pytest.mark.parametrize("degrees", [10, 50, 90, 140])
def test_pressure_integrates_to_the_loads(degrees):
    entry = general(degrees)
    # The pressure has a logarithm at the tip as well as an inverse square root.
    theta, weights = composite_gauss([0, 0.004, 0.05, 0.5, 1, pi / 2], 24)
    x = -1.5 * np.cos(theta) ** 12
    dx = -12 * x * np.tan(theta) * weights
    upper, lower = (entry.pressure(x, cheek=cheek) * dx for cheek in (1, 2))
    axial = upper @ CHEEKS[0].deriv()(x + 1.5) - lower @ CHEEKS[1].deriv()(x + 1.5)
    loads = entry.loads()
    integrals = [np.sum(lower - upper), (lower - upper) @ x, axial + loads.X_suction]
    assert_allclose(integrals, [loads.Y, loads.M, loads.X_body], rtol=1e-9)


@pytest.mark.parametrize("degrees", [3, 120])
def test_energy_balance_and_bernoulli(degrees):
    entry = general(degrees)
    loads = entry.loads()
    work = loads.X * entry.U + loads.Y * entry.V + (loads.M + 1.5 * loads.Y) * entry.omega
    assert_allclose(rate(lambda t: general(degrees, t).loads().kinetic_energy), -work, rtol=1e-9)
    assert_allclose(loads.drag * entry.U, loads.X * entry.U + loads.Y * entry.V)
    for cheek in (1, 2):
        pressure = -rate(lambda t, cheek=cheek: general(degrees, t).potential(-0.6, cheek=cheek))
        assert_allclose(entry.pressure(-0.6, cheek=cheek), pressure, rtol=1e-8)
        speed = rate(lambda dx, cheek=cheek: entry.potential(dx - 0.6, cheek=cheek))
        assert_allclose(entry.velocity(-0.6, cheek=cheek), speed, rtol=1e-8)


@pytest.mark.parametrize("degrees", [20, 90, 140])
def test_against_sources_and_vortices(degrees):
    def plate(t):
        e = general(degrees, t)
        sides = [e.V + e.omega * Polynomial([0, 1]) - e.U * (c.deriv() + e.Omega) for c in CHEEKS]
        upper, lower = (side(Polynomial([e.length, 1])) for side in sides)
        return piercing_plate(upper, lower, angle=e.angle, length=e.length, rho=1, rtol=1e-9)

    entry, h = general(degrees), [-2, -0.1, 0.3]
    loads = entry.loads()
    assert_allclose(
        rate(lambda t: (lambda p: [p.impulse, p.moment])(plate(t))), [loads.Y, loads.M], rtol=1e-8
    )
    assert_allclose(plate(0).suction, loads.X_suction, rtol=1e-8)
    assert_allclose(plate(0).surface_velocity(h), entry.surface_velocity(h), rtol=1e-8)


def test_the_splash_holds_the_displaced_volume():
    entry = Entry(*CHEEKS, angle=1.1, length=1.5, U=-1)
    u, du = composite_gauss(np.linspace(-30, 14, 9), 12)
    h, dh = np.exp(u), np.exp(u) * du
    volume = (entry.surface_elevation(h) + entry.surface_elevation(-h)) @ dh
    assert_allclose(volume, (CHEEKS[0] - CHEEKS[1]).integ()(1.5), rtol=2e-6)
    assert_allclose(entry.surface_elevation(-1e-13), CHEEKS[0](1.5) / np.cos(1.1), rtol=1e-4)


def test_field_meets_the_body_and_the_surface():
    entry = general(60)
    z, phi = entry.field([0.5, 2], 0)
    assert_allclose(phi, entry.potential(z.real, cheek=1), rtol=1e-12)
    z, phi = entry.field([-3, 2], pi)
    assert_allclose([(z * np.exp(1j * entry.angle)).imag, phi], 0, atol=1e-14)


def test_warnings():
    with pytest.warns(hl.AccuracyWarning, match="thickness is negative"):
        Entry(-0.1, 0.1, angle=1, length=1, U=-1)
    with pytest.warns(hl.AccuracyWarning, match="slope of 0.5"):
        Entry(0.5, -0.5, angle=1, length=1, U=-1)
    with pytest.warns(hl.AccuracyWarning, match="cheek1 is not smooth"):
        Entry(lambda x: 0.1 * min(x, 0.4), 0, angle=1, length=1, U=-1)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"angle": 30}, "angle must be from 0 to π radians, got 30"),
        ({"length": 0}, "length must be positive"),
        ({"U": np.inf}, "U must be finite"),
        ({"cheek2": lambda x: np.nan}, r"cheek2\(.*\) must be finite"),
        ({"cheek1": lambda x: 0.1}, "meet at the tip"),
    ],
)
def test_bad_input(change, cause):
    with pytest.raises(ValueError, match=cause):
        replace(general(60), **change)


def test_bad_points():
    with pytest.raises(ValueError, match="neither end"):
        general(60).pressure(-1.5, cheek=1)
    with pytest.raises(ValueError, match="history"):
        general(60).surface_elevation(1)
