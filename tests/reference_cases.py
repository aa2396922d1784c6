"""Translates the vocabulary of reference/<paper>.json into calls of the public functions."""

from hydrolib.papers import blokh


def _blokh(quantity, inputs):
    solve = {"vertical": blokh.vertical_axis, "horizontal": blokh.horizontal_axis}[inputs["axis"]]
    region, vessel_a = inputs.get("region", "exterior"), inputs.get("vessel_a")
    result = solve(inputs["a"], inputs["b"], region=region, vessel_a=vessel_a)
    return getattr(result, "lambda_" if quantity == "lambda" else quantity)


def evaluate(paper: str, quantity: str, inputs: dict) -> float:
    return float({"blokh": _blokh}[paper](quantity, inputs))
