"""Translates the vocabulary of reference/<paper>.json into calls of the public functions."""

import numpy as np

import hydrolib as hl
from hydrolib.papers import blokh, haskind, norkin, sabaneev, terentiev
from hydrolib.solvers.waveless import lowest_waveless_frequency


def _blokh(quantity, inputs):
    solve = {"vertical": blokh.vertical_axis, "horizontal": blokh.horizontal_axis}[inputs["axis"]]
    region, vessel_a = inputs.get("region", "exterior"), inputs.get("vessel_a")
    result = solve(inputs["a"], inputs["b"], region=region, vessel_a=vessel_a)
    return getattr(result, "lambda_" if quantity == "lambda" else quantity)


def _sabaneev(quantity, inputs):
    a, b, h, boundary = (inputs[name] for name in ("a", "b", "h", "boundary"))
    if quantity.endswith("_paper"):
        return getattr(sabaneev, quantity.removesuffix("_paper"))(a, b, h, boundary=boundary)
    section = hl.Section.ellipse(a, b).rotated(inputs.get("angle", 0))
    level = {{"wall": "wall", "free": "free_surface"}[boundary]: h}
    row, column = (int(digit) - 1 for digit in quantity.removeprefix("lambda"))
    return hl.added_mass(section, **level, rho=1, rtol=1e-9).matrix[row, column]


def _norkin(quantity, inputs):
    sizes = [inputs["radius"], *[inputs.get("draft")] * (inputs["body"] == "spheroid")]
    names = ("depth", "tank_radius", "wall_distance")
    boundary = {name: inputs[name] for name in names if inputs.get(name) is not None}
    constants = getattr(norkin, inputs["body"])(*sizes)
    if quantity in ("q", "C_y", "k1"):
        return getattr(constants, quantity.lower())
    if quantity == "sphere_series":
        return norkin.sphere_series(inputs["radius"], boundary.get("depth", np.inf))
    if quantity.endswith("_asymptotic"):
        formula = getattr(norkin, quantity.removesuffix("_asymptotic"))
        return formula(constants, **boundary or {"depth": np.inf})
    body = getattr(hl.BodyOfRevolution, inputs["body"])(*sizes)
    result = hl.impact(body, **boundary, rho=1, rtol=1e-9)
    return getattr(
        result, {"added_mass": "heave", "added_inertia": "pitch"}.get(quantity, quantity)
    )


_MODES = {"sway": "sway", "heave": "heave", "roll": "roll", "pulse": "pulsation"}
_LOADS = ["mean_x", "mean_y", "mean_moment"]


def _haskind(quantity, inputs):
    depth = inputs.get("depth") or np.inf
    # Each mode's displacement is the imaginary part of this times exp(i omega t).
    phasors = {
        _MODES[mode]: part["amplitude"] * np.exp(1j * part.get("phase", 0))
        for mode, part in inputs.get("motion", {}).items()
    }
    family, _, name = quantity.partition("_")
    if family == "thin":
        return _haskind_thin(name, inputs, depth, phasors)
    if family == "approx":
        return _haskind_approximate(name, inputs, depth, phasors)
    return _haskind_exact(quantity, inputs, depth, phasors)


def _haskind_thin(quantity, inputs, depth, phasors):
    a, b, h, omega = inputs["a"], inputs["b"], inputs.get("submergence", 0), inputs["omega"]
    profile, draft, top = {
        "wedge": (lambda y: a * (1 + y / b), b, 0),
        "parabola": (lambda y: a * (1 - y**2 / b**2), b, 0),
        "exponential": (lambda y: a * np.exp(y / b), np.inf, 0),
        "ellipse": (lambda y: a * np.sqrt(max(1 - (y + h) ** 2 / b**2, 0)), h + b, max(h - b, 0)),
    }[inputs["profile"]]
    wave = haskind.thin_body(profile, omega, draft=draft, top=top, depth=depth, g=1)
    amplitude = abs(wave * omega * phasors["heave"])
    power = amplitude**2 * haskind.group_velocity(omega, depth=depth, g=1)
    return {"a_plus": amplitude, "a_minus": amplitude, "power": power}[quantity]


def _haskind_approximate(quantity, inputs, depth, phasors):
    a, b = inputs["a"], inputs["b"]
    if quantity == "waveless_omega":
        return haskind.waveless_frequency(a, b, depth=depth, g=1)
    omega = inputs["omega"]
    velocities = {mode: omega * phasor for mode, phasor in phasors.items()}
    kochin = haskind.unbounded_ellipse(a, b, inputs["submergence"], **velocities)
    if quantity in _LOADS:
        return haskind.mean_loads(kochin, omega, depth=depth, rho=1, g=1)[_LOADS.index(quantity)]
    waves = haskind.waves(kochin, omega, depth=depth, rho=1, g=1)
    return {"a_plus": abs(waves.plus), "a_minus": abs(waves.minus), "power": waves.power}[quantity]


def _haskind_exact(quantity, inputs, depth, phasors):
    section = hl.Section.ellipse(inputs["a"], inputs["b"]).translated(0, -inputs["submergence"])
    named = [_MODES[mode] for mode in inputs.get("mode", "heave").split("-")]
    if quantity == "waveless_omega":
        return lowest_waveless_frequency(section, mode=named[0], depth=depth, g=1)
    pulsation = "pulsation" in [*named, *phasors]
    result = hl.radiation(
        section, omega=inputs["omega"], depth=depth, pulsation=pulsation, rho=1, g=1, rtol=1e-10
    )
    if quantity in ("added_mass", "damping"):
        return getattr(result, quantity)[
            result.modes.index(named[0]), result.modes.index(named[-1])
        ]
    motion = [1j * np.conj(phasors.get(mode, 0)) for mode in result.modes]
    if quantity in _LOADS:
        return result.mean_loads(motion)[_LOADS.index(quantity)]
    if quantity == "power":
        return result.power(motion)
    return abs(result.wave_amplitude @ motion)[["a_plus", "a_minus"].index(quantity)]


_MOTION = ("U", "U_dot", "V", "V_dot", "Omega", "omega", "omega_dot")


def _terentiev(quantity, inputs):
    angle = np.radians(inputs.get("angle_deg", 0))
    if quantity.startswith("I"):
        return terentiev.wedge_coefficients(angle)[int(quantity[1]) - 1]
    if quantity in ("L", "K"):
        return terentiev.kernels(inputs.get("tau", 0), angle)["LK".index(quantity)]
    cheeks = [
        np.polynomial.Polynomial([0, inputs.get(f"alpha{i}", 0), inputs.get(f"c{i}", 0)])
        for i in "12"
    ]
    motion = {name: inputs.get(name, 0) for name in _MOTION}
    entry = terentiev.Entry(*cheeks, angle=angle, length=inputs["l"], rho=1, **motion)
    if quantity in ("potential", "pressure"):
        return getattr(entry, quantity)(inputs.get("x", 0), cheek=inputs["cheek"])
    if quantity.startswith("surface_"):
        return getattr(entry, quantity)(inputs["h"])
    return getattr(entry.loads(), quantity)


def _floating_section(inputs):
    if inputs["shape"] == "ellipse":
        section = hl.Section.ellipse(inputs["a"], inputs["b"]).rotated(inputs.get("heel", 0))
        return section.translated(0, inputs.get("centre_y", 0))
    if inputs["shape"] == "rectangle":
        return hl.Section.rectangle(inputs["beam"], 2 * inputs["draught"])
    if inputs["shape"] == "polygon":
        return hl.Section.polygon(inputs["vertices"])
    a1, a3 = inputs["a1"], inputs["a3"]
    area = np.pi / 2 * (1 - a1**2 - 3 * a3**2)
    form = hl.Section.lewis(2 * (1 + a1 + a3), 1 - a1 + a3, area)
    return form.scaled(inputs["scale"], about=(0, 0))


def _floating(quantity, inputs):
    omega, depth = (
        np.inf if inputs.get(name) is None else inputs[name] for name in ("omega", "depth")
    )
    section = _floating_section(inputs)
    result = hl.radiation(section, omega=omega, depth=depth, about=(0, 0), rho=1, g=1)
    if quantity in ("reflection", "transmission"):
        return abs(getattr(result, quantity)[0])
    indices = [result.modes.index(name) for name in inputs["mode"].split("-")]
    if quantity == "exciting_force":
        return abs(result.excitation[0, indices[0]])
    if quantity == "response":
        loading = {"centre_of_mass": inputs["centre_of_mass_y"], "gyradius": inputs["gyration"]}
        return abs(result.response(**loading)[0, indices[0]])
    return getattr(result, quantity)[indices[0], indices[-1]]


def _body(shape, inputs):
    if shape == "polygon":
        return hl.BodyOfRevolution.polygon(inputs["points"])
    sizes = ["radius"] if shape in ("sphere", "disk") else ["radius", "draft"]
    return getattr(hl.BodyOfRevolution, shape)(*(inputs[name] for name in sizes))


def _buoy(quantity, inputs):
    omega, depth = (
        np.inf if inputs.get(name) is None else inputs[name] for name in ("omega", "depth")
    )
    body = _body(inputs["shape"], inputs)
    result = hl.radiation(body, omega=omega, depth=depth, rho=1, g=1, rtol=1e-9)
    indices = [result.modes.index(name) for name in inputs["mode"].split("-")]
    if quantity in ("force", "force_phase"):
        return (abs if quantity == "force" else np.angle)(result.excitation[indices[0]])
    if quantity == "response":
        # Neither affects heave, for which they are omitted.
        height, gyradius = inputs.get("centre_of_gravity", -body.draft), inputs.get("gyradius", 1)
        return abs(result.response(centre_of_mass=height, gyradius=gyradius)[indices[0]])
    return getattr(result, quantity)[indices[0], indices[-1]]


def _wedge(quantity, inputs):
    axis = inputs.get("axis_deg", 90)
    half_angle, axis, course = np.radians(
        [inputs["half_angle_deg"], axis, inputs.get("course_deg", axis)]
    )
    entry = hl.wedge_entry(half_angle, axis=axis, course=course, rho=1)
    cheek = inputs.get("cheek", 1)
    if quantity in ("pressure", "apex_pressure"):
        return entry.pressure(inputs.get("distance", 0), cheek=cheek)
    on_each_cheek = {
        "peak_pressure": entry.peak_pressures,
        "peak_height": entry.peak_points[:, 1],
        "jet_height": entry.jet_tips[:, 1],
        "contact_angle_deg": np.degrees(entry.contact_angles),
    }
    return (
        on_each_cheek[quantity][cheek - 1]
        if quantity in on_each_cheek
        else getattr(entry, quantity)
    )


def _separation(quantity, inputs):
    if inputs["body"] in ("plate", "ellipse"):
        shape, rtol = hl.Section.ellipse(inputs.get("half_beam", 0), inputs["draft"]), 1e-9
    else:
        shape, rtol = _body(inputs["body"], inputs), 3e-5
    velocity = [inputs.get(name, 0) for name in ("u", "w", "omega")]
    result = hl.separated_impact(shape, velocity=velocity, rho=1, rtol=rtol)
    if quantity in ("separation_x", "separation_depth"):
        ((x, y),) = result.separation_points
        return x if quantity == "separation_x" else -y
    names = {
        "impulse_x": "horizontal_impulse",
        "impulse_z": "vertical_impulse",
        "separated_share": "dry_share",
    }
    return getattr(result, names.get(quantity, quantity))


def evaluate(paper: str, quantity: str, inputs: dict) -> float:
    adapters = {
        "blokh": _blokh,
        "buoy": _buoy,
        "floating": _floating,
        "haskind": _haskind,
        "norkin": _norkin,
        "sabaneev": _sabaneev,
        "separation": _separation,
        "terentiev": _terentiev,
        "wedge": _wedge,
    }
    return float(adapters[paper](quantity, inputs))
