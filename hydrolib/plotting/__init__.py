"""The book's figure style, the parts of its sketches, and its tables. Needs the ``plot`` extra."""

from hydrolib.plotting._sketch import arrow, body, dimension, sketch_axes, wall, water
from hydrolib.plotting._style import use_style
from hydrolib.plotting._table import scientific, table

__all__ = [
    "arrow",
    "body",
    "dimension",
    "scientific",
    "sketch_axes",
    "table",
    "use_style",
    "wall",
    "water",
]
