"""The parts from which the book's sketches are drawn. Positions are in data coordinates."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

Point = tuple[float, float]
_INK, _WATER, _SURFACE, _SOLID = "#222222", "#DCECF7", "#0072B2", "#D9D4C7"


def sketch_axes(ax: Axes, x: Point, y: Point, title: str = "") -> None:
    """Show the given ranges at equal scale, without a frame."""
    ax.set(xlim=x, ylim=y, aspect="equal", title=title)
    ax.set_axis_off()


def water(
    ax: Axes, x: ArrayLike, surface: ArrayLike, bottom: ArrayLike, *, free_surface: bool = True
) -> None:
    """Shade the water between two levels or curves over `x`; the upper one is a free surface."""
    x, surface, bottom = np.broadcast_arrays(x, surface, bottom)
    ax.fill_between(x, surface, bottom, color=_WATER, linewidth=0, zorder=0)
    if free_surface:
        ax.plot(x, surface, "-", color=_SURFACE, linewidth=1.2, zorder=2)


def wall(ax: Axes, x: Point, level: float, thickness: float) -> None:
    """A hatched horizontal wall that fills the strip from `level` to `level + thickness`."""
    strip = Rectangle((x[0], level), x[1] - x[0], thickness, linewidth=0, zorder=2)
    strip.set(facecolor="white", edgecolor="0.45", hatch="////")
    ax.add_patch(strip)
    ax.plot(x, [level, level], "-", color=_INK, linewidth=1.2, zorder=2)


def body(ax: Axes, x: ArrayLike, y: ArrayLike, *, image: bool = False) -> None:
    """A solid body with this outline, or, with `image`, the dashed outline of its reflection."""
    face, dashes = ("none", "--") if image else (_SOLID, "-")
    ax.fill(x, y, facecolor=face, edgecolor=_INK, linestyle=dashes, linewidth=1, zorder=3)


def arrow(ax: Axes, start: Point, end: Point, label: str = "") -> None:
    """An arrow, with its label just past the head."""
    style = {"arrowstyle": "-|>", "color": _INK, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=style, zorder=5, annotation_clip=False)
    direction = ax.transData.transform(end) - ax.transData.transform(start)
    _label(ax, label, end, tuple(9 * direction / np.hypot(*direction)))


def dimension(ax: Axes, start: Point, end: Point, label: str, offset: Point = (8, 0)) -> None:
    """A double arrow that marks a length, labelled `offset` points from its middle."""
    style = {"arrowstyle": "<->", "color": _INK, "linewidth": 0.8, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=style, zorder=5, annotation_clip=False)
    _label(ax, label, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), offset)


def _label(ax: Axes, text: str, at: Point, offset: Point) -> None:
    ax.annotate(
        text, at, offset, textcoords="offset points", ha="center", va="center", color=_INK
    ).set_zorder(6)
