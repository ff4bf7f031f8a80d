import matplotlib.pyplot as plt
import numpy as np
import pytest

from censored_mle._book import Slider, live
from censored_mle._book.live import EVERY_FRAME


def test_outside_the_build_only_the_opening_frame_is_drawn(shown, monkeypatch):
    monkeypatch.delenv(EVERY_FRAME, raising=False)
    drawn, before = [], plt.get_fignums()

    def draw(x):
        drawn.append(x)
        plt.figure(figsize=(1, 1))

    live(draw, x=Slider("Rate", np.arange(0, 1, 0.1), start=0.3, format=".1f"))
    assert drawn == [pytest.approx(0.3)]
    assert shown[0]["text/plain"] == "Rate: 0.3"
    assert plt.get_fignums() == before


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Slider("x", [1]), "two or more"),
        (lambda: Slider("x", [1.01, 1.02], format=".1f"), "print differently"),
        (lambda: Slider("x", [1, 2], start=3), "cannot start at 3"),
        (lambda: live(print, x=Slider("x", range(10)), y=Slider("y", range(10))), "this has 100"),
        (lambda: live(lambda x: None, x=Slider("x", [1, 2])), "one new figure"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()
