"""The colours and the style that every figure in the book shares."""

import matplotlib as mpl
from matplotlib.rcsetup import cycler

# From Okabe and Ito's palette for colour-blind readers, without its yellow, which fades on white.
BLUE, VERMILION, GREEN, PURPLE, ORANGE = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"
INK, GREY, FAINT = "#222222", "#8C8C8C", "#E4E4E4"
LINE_STYLES = ("-", "--", "-.", ":", (0, (5, 1.5, 1, 1.5, 1, 1.5)), (0, (9, 2)))


def use_style() -> None:
    """Give all later Matplotlib figures the book's style.

    Each colour, ``"C0"`` to ``"C5"``, comes with a line style of its own, so that no curve
    relies on colour alone. This is the only function here that changes Matplotlib's settings.
    """
    colours = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, INK]
    mpl.rcParams.update(
        {
            "axes.prop_cycle": cycler(color=colours, linestyle=LINE_STYLES),
            "figure.figsize": (6.4, 3.8),
            "figure.dpi": 120,
            "figure.constrained_layout.use": True,
            "figure.facecolor": "white",
            "axes.facecolor": "white",
            "savefig.facecolor": "white",
            "font.family": "DejaVu Sans",
            "mathtext.fontset": "dejavusans",
            # Twelve points are ten pixels when the figure is shrunk to a 390 px screen.
            "font.size": 12,
            "axes.titlesize": 12,
            "figure.titlesize": 13,
            "figure.labelsize": 12,
            "xtick.labelsize": 11,
            "ytick.labelsize": 11,
            "legend.fontsize": 11,
            "text.color": INK,
            "axes.labelcolor": INK,
            "axes.edgecolor": INK,
            "xtick.color": INK,
            "ytick.color": INK,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.axisbelow": True,
            "grid.color": FAINT,
            "lines.linewidth": 1.8,
            "lines.markersize": 5,
            "legend.edgecolor": "none",
            "legend.framealpha": 0.85,
            "legend.labelspacing": 0.3,
            "image.cmap": "cividis",
        }
    )
