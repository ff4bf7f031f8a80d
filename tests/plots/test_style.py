import matplotlib as mpl
from matplotlib import font_manager, pyplot

from censored_mle import plots


def test_every_colour_has_a_line_style_of_its_own():
    plots.use_style()
    cycle = mpl.rcParams["axes.prop_cycle"].by_key()
    assert len(set(cycle["color"])) == len(set(cycle["linestyle"])) == len(cycle["color"]) >= 5


def test_the_font_ships_with_matplotlib():
    plots.use_style()
    font = font_manager.findfont(font_manager.FontProperties(), fallback_to_default=False)
    assert font.startswith(mpl.get_data_path())


def test_tick_labels_are_nine_pixels_high_on_a_phone():
    plots.use_style()
    figure, ax = pyplot.subplots()
    assert ax.get_xticklabels()[0].get_fontsize() / 72 * 390 / figure.get_figwidth() >= 9
