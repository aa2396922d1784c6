"""Strip theory against Capytaine's three-dimensional solution, for Wigley's hull."""

import numpy as np
import peer_capytaine
from ours import wigley_strips
from tables import heading, row


def against_capytaine() -> None:
    heading(
        "Strips against Capytaine",
        "νL",
        *("Heave: mass", "damping", "difference"),
        *("Pitch: mass", "damping", "difference"),
        "Mesh",
    )
    hull, nu_length = (100, 10, 6.25), np.array([1, 2, 4, 8, 12, 16, 24, 32])
    omega = np.sqrt(9.81 * nu_length / hull[0])
    strips = wigley_strips(*hull, omega)
    coarse, fine = (peer_capytaine.wigley(*hull, omega, count) for count in (6, 12))
    for value, ours, rough, theirs in zip(nu_length, strips, coarse, fine, strict=True):
        cells = []
        for strip, whole in zip(ours, theirs, strict=True):
            ratios = strip.real / whole.real, strip.imag / whole.imag
            cells += [*(f"{ratio:.2f}" for ratio in ratios), f"{abs(strip / whole - 1):.1%}"]
        row(value, *cells, f"{np.abs(rough / theirs - 1).max():.1%}")
