"""Changes the numbers in a `parameters` cell, as a student might."""

import ast

SMALLEST_CHANGE, LARGEST_CHANGE = 0.03, 0.2


def changed(value, random):
    """Each decimal moves by 3% to 20%, and each count by as much, rounded. Text stays."""
    if isinstance(value, list | tuple):
        return type(value)(changed(item, random) for item in value)
    if type(value) not in (int, float):
        return value
    factor = 1 + random.choice([-1, 1]) * random.uniform(SMALLEST_CHANGE, LARGEST_CHANGE)
    return round(value * factor) if isinstance(value, int) else float(f"{value * factor:.4g}")


def with_changed_parameters(source, random):
    return "\n".join(
        f"{line.targets[0].id} = {changed(ast.literal_eval(line.value), random)!r}"
        for line in ast.parse(source).body
    )
