"""One look for every figure."""

import sys

import matplotlib as mpl
from cycler import cycler

# Okabe and Ito's colour-blind-safe palette, each colour with a dash pattern for grey print.
_COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]
_DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2))]


def use_style() -> None:
    """Make the book's style Matplotlib's default, at double resolution in a notebook."""
    if "ipykernel" in sys.modules:
        import matplotlib.pyplot as plt
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        plt.close(plt.figure())  # the inline backend resets the style when it starts
        set_matplotlib_formats("retina")
    mpl.rcParams.update(
        {
            "axes.formatter.min_exponent": 2,
            "axes.prop_cycle": cycler(color=_COLOURS) + cycler(linestyle=_DASHES),
            "axes.spines.right": False,
            "axes.spines.top": False,
            "axes.titlesize": 10,
            "figure.constrained_layout.use": True,
            "figure.dpi": 100,
            "figure.facecolor": "white",
            "figure.figsize": (7.4, 3.2),
            "font.size": 9.5,
            "image.cmap": "RdBu_r",
            "legend.fontsize": 9,
            "legend.frameon": False,
            "legend.handlelength": 2.6,
            "lines.linewidth": 1.6,
            "lines.markersize": 4.5,
            "mathtext.fontset": "dejavuserif",
        }
    )
