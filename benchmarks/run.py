"""Error, time and peak memory, side by side on one thread. Prints Markdown tables."""

import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from multiprocessing import get_context
from typing import Any

import numpy as np
from rivals import capytaine_spheroid, capytaine_wigley, constant_panels, floating_panels

import hydrolib as hl
from hydrolib.papers import blokh, norkin, terentiev

FLOATING_RANGE = 0.02, 4.0  # of νa; it takes in the first two irregular frequencies


@dataclass(frozen=True)
class Run:
    values: list[Any]
    seconds: float
    megabytes: float


def _repeat(work: Callable[[], Any], repeats: int) -> Run:
    work()  # imports and one-off tables
    values, seconds = [], []
    for _ in range(repeats):
        start = time.perf_counter()
        values.append(work())
        seconds.append(time.perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Run(values, min(seconds), peak / (1e6 if sys.platform == "darwin" else 1e3))


def measure(work: Callable[..., Any], *arguments: Any, repeats: int = 5) -> Run:
    """The best time of several, in a new process so that the peak memory is this work's own."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(_repeat, partial(work, *arguments), repeats).result()


def spheroid(draft: float, mode: str, depth: float, rtol: float) -> float:
    result = hl.impact(hl.BodyOfRevolution.spheroid(1, draft), depth=depth, rho=1, rtol=rtol)
    return getattr(result, mode.lower())


def ellipse(rtol: float) -> np.ndarray:
    return hl.added_mass(hl.Section.ellipse(2, 1), wall=2, rho=1, rtol=rtol).matrix


def sweep(count: int) -> float:
    circle = hl.Section.circle(1).translated(0, -2)
    return hl.radiation(circle, omega=np.linspace(0.05, 8, count), depth=5).error


def floating_sweep(count: int, rtol: float = 1e-8) -> np.ndarray:
    """Added mass + i damping/ω of a half-immersed circle, in sway and heave."""
    omega = np.sqrt(np.linspace(*FLOATING_RANGE, count))
    result = hl.radiation(hl.Section.circle(1), omega=omega, rho=1, g=1, rtol=rtol)
    return (result.added_mass + 1j * result.damping / omega[:, None, None])[:, [0, 1], [0, 1]]


def floating_box(count: int) -> float:
    omega = np.sqrt(np.linspace(*FLOATING_RANGE, count))
    return hl.radiation(hl.Section.rectangle(2, 2), omega=omega, depth=3, g=1, rtol=1e-6).error


def wigley_strips(length: float, beam: float, draft: float, omega: np.ndarray) -> np.ndarray:
    """Added mass + i damping/ω in heave and pitch, from four stations on each half."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    y, total = np.linspace(-draft, 0, 21), np.zeros((len(omega), 2), dtype=complex)
    for node, weight in zip(nodes[4:], weights[4:], strict=True):
        half_breadth = beam / 2 * (1 - node**2) * (1 - (y / draft) ** 2)
        station = hl.Section.from_offsets(np.column_stack([half_breadth, y]))
        strip = hl.radiation(station, omega=omega, rho=1, rtol=1e-4)
        force = strip.added_mass[:, 1, 1] + 1j * strip.damping[:, 1, 1] / omega
        total += length * weight * np.outer(force, [1, (node * length / 2) ** 2])
    return total


def smooth_section(count: int) -> float:
    angle = 2 * np.pi * np.arange(count) / count
    section = hl.Section.from_points(np.column_stack([2 * np.cos(angle), np.sin(angle)]))
    return hl.added_mass(section, wall=2).error


def rounded_points(shape: str, count: int) -> float:
    """The relative error in heave, for an ellipse or a spheroid given to three decimals."""
    angle = np.linspace(0, 2 * np.pi if shape == "Ellipse" else np.pi / 2, count)
    points = np.column_stack([2 * np.sin(angle), -np.cos(angle)]).round(3)
    if shape == "Ellipse":
        return hl.added_mass(hl.Section.from_points(points), rho=1).matrix[1, 1] / (4 * np.pi) - 1
    heave = hl.impact(hl.BodyOfRevolution.from_points(points), rho=1).heave
    return heave / norkin.spheroid(2, 1).mass - 1


def foil(count: int) -> float:
    angle = np.linspace(0, 2 * np.pi, count)
    x = (1 + np.cos(angle)) / 2
    y = 0.075 * np.sin(angle) * (1 - x) ** 0.5 + 0.08 * x * (1 - x)
    return hl.added_mass(hl.Section.from_points(np.column_stack([x, y]).round(5)), wall=-0.3).error


def general_loads() -> terentiev.Loads:
    cheeks = np.polynomial.Polynomial([0, 0.1, 0.02]), np.polynomial.Polynomial([0, -0.05, -0.04])
    return terentiev.Entry(*cheeks, angle=0.9, length=1.5, U=-2, U_dot=0.5, omega=0.05).loads()


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def against_capytaine() -> None:
    case: list[Any]
    heading(
        "Against Capytaine", "Case", "Solver", "Error", "Time (ms)", "Solve only", "MB", "Ratio"
    )
    for name, *case in [
        ("Hemisphere, surge, deep", 1.0, "Surge", np.inf),
        ("Hemisphere, heave, depth 1.5", 1.0, "Heave", 1.5),
        ("Spheroid of draft 0.5, heave, depth 1", 0.5, "Heave", 1.0),
    ]:
        exact, ours = partial(spheroid, rtol=1e-11)(*case), measure(spheroid, *case, 1e-8)
        error = f"{abs(ours.values[0] / exact - 1):.0e}"
        row(name, "hydrolib", error, f"{1e3 * ours.seconds:.0f}", "", f"{ours.megabytes:.0f}", 1)
        for side in 32, 64:
            theirs = measure(capytaine_spheroid, *case, side, repeats=3)
            masses, solves = np.transpose(theirs.values)
            errors = sorted({f"{abs(mass / exact - 1):.1e}" for mass in masses}, key=float)
            times = f"{1e3 * theirs.seconds:.0f}", f"{1e3 * solves.min():.0f}"
            ratio = f"{theirs.seconds / ours.seconds:.0f}"
            row(
                "",
                f"{side**2:,} panels",
                ", ".join(errors),
                *times,
                f"{theirs.megabytes:.0f}",
                ratio,
            )


def against_constant_panels() -> None:
    heading("Against constant panels", "Solver", "Error", "Time (ms)", "MB", "Ratio")
    exact, ours = ellipse(1e-13), measure(ellipse, 1e-8)
    panels = {f"{n:,} panels": measure(constant_panels, 2, 1, 2, n) for n in (250, 1000)}
    for name, run in {"hydrolib": ours, **panels}.items():
        error = np.abs(run.values[0] - exact).max() / exact.max()
        ratio = f"{run.seconds / ours.seconds:.0f}"
        row(name, f"{error:.0e}", f"{1e3 * run.seconds:.1f}", f"{run.megabytes:.0f}", ratio)


def against_wave_sources() -> None:
    heading(
        "A floating section", "Solver", "Median error", "Worst error", "Time (ms)", "MB", "Ratio"
    )
    exact = measure(floating_sweep, 200, 1e-11, repeats=1).values[0]
    ours = measure(floating_sweep, 200, repeats=3)
    nu = np.linspace(*FLOATING_RANGE, 200)
    trial = measure(floating_panels, 128, nu, repeats=3)
    matched = 2 * round(64 * (ours.seconds / trial.seconds) ** 0.5)  # its time grows as the square
    panels = {f"{n} panels": measure(floating_panels, n, nu, repeats=3) for n in (32, matched)}
    for name, run in {"hydrolib": ours, **panels}.items():
        errors = np.abs(run.values[0] - exact).max(axis=1) / np.abs(exact).max(axis=1)
        costs = f"{1e3 * run.seconds:.0f}", f"{run.megabytes:.0f}"
        ratio = f"{run.seconds / ours.seconds:.2f}"
        row(name, f"{np.median(errors):.0e}", f"{errors.max():.0e}", *costs, ratio)


def strips_against_capytaine() -> None:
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
    coarse, fine = (capytaine_wigley(*hull, omega, count) for count in (6, 12))
    for value, ours, rough, theirs in zip(nu_length, strips, coarse, fine, strict=True):
        cells = []
        for strip, whole in zip(ours, theirs, strict=True):
            ratios = strip.real / whole.real, strip.imag / whole.imag
            cells += [*(f"{ratio:.2f}" for ratio in ratios), f"{abs(strip / whole - 1):.1%}"]
        row(value, *cells, f"{np.abs(rough / theirs - 1).max():.1%}")


def scaling() -> None:
    heading("Ten times the work", "Work", "Time for 200 (ms)", "MB", "Time ratio", "Memory ratio")
    for name, work in (
        ("Frequencies in a sweep", sweep),
        ("Frequencies, floating circle", floating_sweep),
        ("Frequencies, floating box", floating_box),
        ("Points on a smooth section", smooth_section),
    ):
        few, many = (measure(work, count, repeats=3) for count in (200, 2000))
        ratios = f"{many.seconds / few.seconds:.1f}", f"{many.megabytes / few.megabytes:.2f}"
        row(name, f"{1e3 * few.seconds:.0f}", f"{few.megabytes:.0f}", *ratios)


def crowded_points() -> None:
    heading("Crowded, rounded points", "Shape", "Points", "Error", "Time (ms)", "MB", "Ratio")
    for shape in "Ellipse", "Spheroid":
        runs = {count: measure(rounded_points, shape, count) for count in (500, 5000, 50_000)}
        for count, run in runs.items():
            costs = f"{1e3 * run.seconds:.0f}", f"{run.megabytes:.0f}"
            ratio = f"{run.seconds / runs[500].seconds:.1f}"
            row(shape, f"{count:,}", f"{abs(run.values[0]):.0e}", *costs, ratio)


def single_calls() -> None:
    work: Any
    heading("Single calls", "Work", "Time (ms)")
    in_vessel = partial(blokh.horizontal_axis, region="confocal", vessel_a=2.5)
    for name, work in [
        ("Blokh, horizontal axis, a/b = 1/10", partial(blokh.horizontal_axis, 1, 10)),
        ("Blokh, horizontal axis, a/b = 10", partial(blokh.horizontal_axis, 10, 1)),
        ("Blokh, a/b = 2, in a confocal vessel", partial(in_vessel, 2, 1)),
        (
            "Terentiev's table",
            partial(terentiev.wedge_coefficients, np.radians([0, 5, *range(10, 91, 10)])),
        ),
        ("Terentiev's loads in general motion", general_loads),
        ("Foil of 301 rounded points near a wall", partial(foil, 301)),
    ]:
        row(name, f"{1e3 * measure(work).seconds:.0f}")


def check_blokh() -> None:
    heading(
        "Blokh's horizontal axis", "a/b", "Mode", "Series", "1,024 panels", "4,096", "Extrapolated"
    )
    for a in 0.5, 2.0:
        series, volume = blokh.horizontal_axis(a, 1), 2 / 3 * np.pi * a
        for mode, value, unit in [
            ("Surge", series.lambda_x, volume),
            ("Sway", series.lambda_y, volume),
            ("Yaw", series.lambda_zz, volume * (a**2 + 1) / 5),
        ]:
            coarse, middle, fine = (
                capytaine_spheroid(1, mode, np.inf, side, a)[0] / unit for side in (16, 32, 64)
            )
            limit = fine - (fine - middle) ** 2 / (fine - 2 * middle + coarse)
            row(a, mode, *(f"{number:.5f}" for number in (value, middle, fine, limit)))


if __name__ == "__main__":
    against_capytaine()
    against_constant_panels()
    against_wave_sources()
    scaling()
    crowded_points()
    single_calls()
    # These come last: they swell this process, whose peak memory a new one inherits.
    strips_against_capytaine()
    check_blokh()
