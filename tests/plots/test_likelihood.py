import numpy as np
import pytest
from scipy import stats

import censored_mle as cm
from censored_mle import plots

VALUES = np.array([3.1, 4.7, 5.2, 6.0, 6.9, 8.8, 9.4, 11.0])
N, MEAN, SD = VALUES.size, VALUES.mean(), VALUES.std()


@pytest.fixture(scope="module")
def normal():
    return cm.fit(VALUES, "normal")


def test_profile_of_a_normal_mean_in_closed_form(ax, drawn, normal):
    plots.profile(normal, "mean", 0.9, ax=ax, label="Strength", unit="MPa")
    x, height = drawn(ax, "profile")
    assert height == pytest.approx(-N / 2 * np.log1p(((x - MEAN) / SD) ** 2), abs=1e-8)
    assert drawn(ax, "wald")[1] == pytest.approx(-N / 2 * ((x - MEAN) / SD) ** 2, abs=1e-8)
    cut = stats.chi2.ppf(0.9, 1)
    ends, heights = drawn(ax, "interval")
    assert ends == pytest.approx(MEAN + SD * np.sqrt(np.expm1(cut / N)) * np.array([-1, 1]))
    assert heights == pytest.approx(-cut / 2)
    assert x[0] < ends[0] < ends[1] < x[-1]
    assert ax.get_xlabel() == "Strength (MPa)"


def test_an_unbounded_end_gets_an_arrow_and_a_log_axis(ax, vague):
    plots.profile(cm.fit(vague, "normal"), "sd", ax=ax)
    assert [line.get_marker() for line in ax.lines if line.get_marker() != "None"] == ["o", ">"]
    assert ax.texts[0].get_text().endswith("to ∞")
    assert ax.get_xscale() == "log"


def test_a_threshold_has_a_cliff_and_no_quadratic(ax, drawn):
    plots.profile(cm.fit(VALUES, "exponential2"), "location", ax=ax)
    x, height = drawn(ax, "profile")
    below = x <= VALUES[0] + 1e-9
    assert height[below] == pytest.approx(N * np.log((MEAN - 3.1) / (MEAN - x[below])), abs=1e-6)
    assert height[~below].max() < ax.get_ylim()[0]
    assert drawn(ax, "cut-off")[1] == pytest.approx(np.log(0.05))
    assert "wald" not in [line.get_gid() for line in ax.lines]


def test_region_and_ellipse_of_a_normal_sample(ax, drawn, normal):
    plots.region(normal, [0.5, 0.95], ax=ax, wald=True)
    best = stats.norm.logpdf(VALUES, MEAN, SD).sum()
    for level in (0.5, 0.95):
        heights = stats.norm.logpdf(VALUES[:, None], *drawn(ax, f"region {level}")).sum(axis=0)
        assert heights - best == pytest.approx(np.log(1 - level), abs=1e-4)
    mean, sd = drawn(ax, "wald")
    assert N * ((mean - MEAN) ** 2 + 2 * (sd - SD) ** 2) / SD**2 == pytest.approx(-2 * np.log(0.05))
    assert drawn(ax, "estimate").ravel() == pytest.approx([MEAN, SD])


def test_an_endless_region_says_so_and_is_not_filled(ax, vague):
    plots.region(cm.fit(vague, "normal"), 0.95, ax=ax)
    assert ax.get_legend().get_texts()[0].get_text() == "95%, unbounded"
    assert not ax.patches
    assert (ax.get_xscale(), ax.get_yscale()) == ("linear", "log")


@pytest.mark.parametrize(
    ("draw", "said"),
    [
        (lambda fit: plots.profile(fit, "shape"), "no parameter 'shape'"),
        (lambda fit: plots.profile(fit, "mean", log=True), "may be negative"),
        (lambda fit: plots.region(fit, []), "at least one"),
        (lambda fit: plots.region(fit, labels="xy"), "two entries"),
        (lambda fit: plots.region(cm.fit(fit.sample, "exponential")), "two parameters"),
    ],
)
def test_bad_arguments(normal, draw, said):
    with pytest.raises(cm.InputError, match=said):
        draw(normal)
