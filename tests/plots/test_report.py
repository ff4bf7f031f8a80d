import io

import pytest
from matplotlib import pyplot

import censored_mle as cm
from censored_mle import plots
from censored_mle.plots._report import groups_report

TOP = ["Censoring scheme", "Probability plot"]


@pytest.mark.parametrize(
    ("family", "panels"),
    [
        ("exponential", ["Profile of scale"]),
        ("normal", ["Profile of mean", "Profile of sd", "Joint likelihood-ratio region"]),
    ],
)
def test_panels(life, family, panels):
    figure = plots.report(cm.fit(life, family))
    assert [ax.get_title() for ax in figure.axes] == TOP + panels
    assert figure.axes[0].get_xscale() == "linear"
    assert not pyplot.get_fignums()


def test_warnings_text_and_a_wide_range():
    fit = cm.fit([0.2, 1, 3, 400], "exponential")
    figure = plots.report(fit, label=r"$\oops$", title="$a_$")
    figure.savefig(io.BytesIO(), format="png", dpi=30)  # As mathematics, both would be errors.
    assert figure.get_supxlabel() == f"Warning: {fit.warnings[0]}"
    assert figure.axes[0].get_xscale() == "log"


def test_groups_share_their_axis():
    fits = {name: cm.fit([x, 2 * x], "exponential") for name, x in (("low", 1), ("high", 100))}
    low, high, neither = groups_report(fits | {"neither": None}, 0.95, label="Life").axes
    assert low.get_xlim() == high.get_xlim()
    assert low.get_xlim()[0] < 1 < 200 < low.get_xlim()[1]
    assert (neither.get_title(), neither.texts[0].get_text()) == ("neither", "no estimate")
