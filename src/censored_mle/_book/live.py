"""Figures that the reader drives with sliders.

The build draws one frame for every setting, so the page needs no server. Anywhere else only
the opening frame is drawn, which keeps the stored notebooks small and quick to run.
"""

import base64
import io
import itertools
import math
import os
from collections.abc import Callable, Iterable
from typing import Any

from censored_mle._book.prose import Format, format_value, show

EVERY_FRAME = "CENSORED_MLE_EVERY_FRAME"  # the environment variable that the build sets
MOST_FRAMES = 60
DPI = 200


class Slider:
    """A control: its plain-text label, its values in order, and the one to open with."""

    def __init__(
        self, label: str, values: Iterable[Any], start: Any = None, format: Format | None = None
    ) -> None:
        self.label = label
        self.values = list(values)
        self.texts = [format_value(value, format) for value in self.values]
        if len(self.texts) < 2 or len(set(self.texts)) < len(self.texts):
            raise ValueError(f"{label!r} needs two or more values that all print differently.")
        opening = self.texts[0] if start is None else format_value(start, format)
        if opening not in self.texts:
            raise ValueError(f"{label!r} cannot start at {opening}, which is not among its values.")
        self.start = self.texts.index(opening)


def live(draw: Callable[..., Any], **sliders: Slider) -> None:
    """Show the figure that `draw` makes, with a slider for each of its keyword arguments."""
    controls = list(sliders.values())
    count = math.prod(len(slider.values) for slider in controls)
    if not controls or count > MOST_FRAMES:
        raise ValueError(f"A live figure has 2 to {MOST_FRAMES} settings; this has {count}.")

    def frame(values: Iterable[Any]) -> str:
        return _png(draw, dict(zip(sliders, values, strict=True)))

    opening = {
        "image/png": frame(slider.values[slider.start] for slider in controls),
        "text/plain": "; ".join(f"{s.label}: {s.texts[s.start]}" for s in controls),
    }
    if not os.environ.get(EVERY_FRAME):
        show(opening)
        return
    settings = itertools.product(*(slider.values for slider in controls))
    show(
        opening,
        frames=[frame(values) for values in settings],
        sliders=[{"label": s.label, "texts": s.texts, "start": s.start} for s in controls],
    )


def _png(draw: Callable[..., Any], setting: dict[str, Any]) -> str:
    import matplotlib.pyplot as plt

    before = set(plt.get_fignums())
    draw(**setting)
    made = set(plt.get_fignums()) - before
    if len(made) != 1:
        raise ValueError("The drawing function must make one new figure, and not show it.")
    figure = plt.figure(made.pop())
    buffer = io.BytesIO()
    # Uncropped, so that every frame has the same size.
    with plt.rc_context({"savefig.bbox": "standard"}):
        figure.savefig(buffer, format="png", dpi=DPI, pil_kwargs={"compress_level": 1})
    plt.close(figure)
    return base64.b64encode(buffer.getvalue()).decode()
