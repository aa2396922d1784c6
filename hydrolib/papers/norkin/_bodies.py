"""A body's constants in unbounded water, and the bodies for which they have closed forms."""

from dataclasses import dataclass

import numpy as np
from scipy.special import elliprd, hyp2f1, zeta

from hydrolib._display import Table, Tabular, quantity_table
from hydrolib.numerics import _checks as check
from hydrolib.papers.norkin import _torus


@dataclass(frozen=True, kw_only=True, repr=False)
class HalfSpace(Tabular):
    """All that the expansions need to know about a body.

    For a body with no closed form, take the values from :func:`hydrolib.impact` with ``rho=1``.
    """

    #: The greatest distance from the axis.
    radius: float
    #: The greatest depth.
    draft: float
    #: The submerged volume V.
    volume: float
    #: The heave added mass m∞.
    mass: float
    #: The constant q of (2.8), which is -C.
    q: float
    #: The added moment of inertia J∞.
    inertia: float
    #: The constant C_y of (3.4). For a body of revolution C_x is -C_y.
    c_y: float
    #: The no-separation radius ka of (4.2), if it is known.
    no_separation_radius: float | None = None
    #: The coefficient k1 of (4.2), with the draft as the length a, if it is known.
    k1: float | None = None

    def __post_init__(self) -> None:
        for name in ("radius", "mass"):
            check.size(name, getattr(self, name))
        for name in ("draft", "volume"):
            check.size_or_zero(name, getattr(self, name))
        for name in ("q", "inertia", "c_y"):
            check.number(name, getattr(self, name))

    def _table(self) -> Table:
        rows = [
            ("V", self.volume, "length³"),
            ("m∞", self.mass, "length³"),
            ("q", self.q, "length⁵"),
            ("J∞", self.inertia, "length⁵"),
            ("C_y", self.c_y, "length⁵"),
        ]
        if self.no_separation_radius is not None and self.k1 is not None:
            rows.append(("no-separation radius", self.no_separation_radius, "length"))
            rows.append(("its coefficient k₁", self.k1, ""))
        return quantity_table("Constants in a half-space", rows)


def spheroid(radius: float, draft: float) -> HalfSpace:
    """A half-submerged spheroid with vertical semi-axis `draft`, which may be 0."""
    a, c = check.size("radius", radius), check.size_or_zero("draft", draft)
    t = c / a
    e, volume = (1 - t) * (1 + t), 2 / 3 * np.pi * t
    across = elliprd(1, t**2, 1)
    dipole = np.pi / across
    # Each form is free of cancellation where it is used; `kappa` is the usual κ times the volume.
    if abs(e) < 0.5:
        excess = 0.4 * hyp2f1(1, 2, 3.5, e)
        kappa = volume * e * excess / (2 - (1 + t**2) * excess)
    else:
        kappa = 2 / 3 * np.pi * e * (1 - t * across) / ((1 + t**2) * across - 2 * t)
    return HalfSpace(
        radius=a,
        draft=c,
        volume=volume * a**3,
        mass=float(dipole * (t * elliprd(1, 1, t**2) / 3 if t else 1)) * a**3,
        q=float(-dipole * e / 5) * a**5,
        inertia=float(kappa * e / 5) * a**5,
        c_y=float(kappa * (1 + t**2) + volume * e) / 5 * a**5,
        no_separation_radius=a * abs(e) / 5,
        k1=0.0,
    )


def sphere(radius: float) -> HalfSpace:
    """A half-submerged sphere."""
    return spheroid(radius, radius)


def disk(radius: float) -> HalfSpace:
    """A disk that lies on the surface.

    Examples
    --------
    >>> from hydrolib.papers import norkin
    >>> round(norkin.disk(1).mass, 12), round(norkin.disk(1).inertia * 45, 12)
    (1.333333333333, 8.0)
    """
    return spheroid(radius, 0.0)


def horn_torus(radius: float) -> HalfSpace:
    """The half-submerged torus of §4, made by turning a circle of this radius about a tangent."""
    a = check.size("radius", radius)
    xi1, xi2 = _torus.cylinder_integrals()
    inertia, c_y, heave_slope, pitch_slope = _torus.pitch_constants()
    dipole, volume = 8 * xi1, np.pi**2
    mass = dipole - volume
    return HalfSpace(
        radius=2 * a,
        draft=a,
        volume=volume * a**3,
        mass=mass * a**3,
        q=-8 / 3 * xi2 * a**5,
        inertia=inertia * a**5,
        c_y=c_y * a**5,
        no_separation_radius=a * inertia * heave_slope / (mass * pitch_slope),
        k1=float(3 * zeta(3) * dipole / (16 * np.pi) * (1 / heave_slope - volume / mass)),
    )
