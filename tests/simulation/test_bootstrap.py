"""The bootstrap, against resampling distributions that can be written down."""

import numpy as np
import pytest
from scipy import stats

import censored_mle as cm

RESAMPLES = 4000


@pytest.fixture(scope="module")
def two_values():
    """Of 100 units, 30 are 1 and the rest 0. The sum of a resample is binomial."""
    return cm.bootstrap(cm.fit(cm.Sample([0, 1], [0, 1], [70, 30]), "normal"), RESAMPLES, seed=1)


def test_standard_error_of_a_mean():
    values = np.random.default_rng(2).gamma(3, size=25)
    result = cm.bootstrap(cm.fit(values, "normal"), RESAMPLES, seed=2)
    assert result.se["mean"] == pytest.approx(values.std() / 5, rel=4 / (2 * RESAMPLES) ** 0.5)
    assert (result.failed, result.warnings) == (0, ())


@pytest.mark.parametrize("level", [0.5, 0.95])
def test_units_are_resampled_and_not_rows(two_values, level):
    ends = np.array(stats.binom.interval(level, 100, 0.3)) / 100
    assert list(two_values.interval("mean", level)) == pytest.approx([0.3, *ends], abs=0.0101)


@pytest.mark.parametrize("family", ["weibull", "gamma", "burr3", "exponential"])
def test_quantile_interval_is_that_of_the_resampled_quantiles(family):
    fit = cm.fit(cm.example("cfrp-fatigue"), family)
    result = cm.bootstrap(fit, 50, seed=3)
    *shapes, last = result.estimates.values()
    law = fit.distribution.dist
    values = law.ppf(0.1, *shapes, last) if family == "burr3" else law.ppf(0.1, *shapes, scale=last)
    expected = [fit.distribution.ppf(0.1), *np.quantile(values, [0.05, 0.95])]
    assert list(result.quantile(0.1, level=0.9)) == pytest.approx(expected, rel=1e-9)


def test_resamples_without_an_estimate_are_counted_and_reported():
    # With k copies of the one failure the estimate is 20 / k - 1, so k = 0 gives none.
    fit = cm.fit(cm.Sample([1, 2], [1, np.inf], [1, 9]), "exponential")
    result = cm.bootstrap(fit, RESAMPLES, seed=4)
    assert stats.binomtest(result.failed, RESAMPLES, 0.9**10).pvalue > 0.001
    copies = 20 / (result.estimates["scale"] + 1)
    assert copies.size == RESAMPLES - result.failed
    assert copies == pytest.approx(copies.round())
    assert copies.mean() == pytest.approx(1 / (1 - 0.9**10), abs=4 * stats.sem(copies))
    (warning,) = result.warnings
    assert f"{result.failed} of {RESAMPLES} resamples have no estimate" in warning
    assert warning in repr(result)


def test_too_few_estimates_are_refused():
    # Half the resamples of two values are tied, so three runs in four have under two estimates.
    fit, refused = cm.fit([1, 2], "normal"), 0
    for seed in range(60):
        try:
            cm.bootstrap(fit, 2, seed=seed)
        except cm.NoEstimateError as error:
            refused += "of 2 resamples have an estimate" in str(error)
    assert stats.binomtest(refused, 60, 0.75).pvalue > 0.001


def test_location_at_the_smallest_value_brings_a_warning():
    result = cm.bootstrap(cm.fit(np.arange(1.0, 21), "exponential2"), 50, seed=5)
    assert result.interval("location").lower == pytest.approx(1)
    assert "The bootstrap fails there" in result.warnings[0]


def test_row_without_units_is_never_drawn():
    sample = cm.Sample([1, 2, 4, 1e6], [1, 2, 4, 1e6], [5, 5, 5, 0])
    assert cm.bootstrap(cm.fit(sample, "normal"), 200, seed=6).estimates["mean"].max() < 4


def test_table_shows_the_estimate_its_error_and_its_interval(two_values):
    title, _, row, *_ = repr(two_values).splitlines()
    assert title == "4000 bootstrap resamples of the normal fit, 0 without an estimate"
    estimate, lower, upper = two_values.interval("mean")
    shown = [float(cell) for cell in row.split()[1:]]
    assert shown == pytest.approx([estimate, two_values.se["mean"], lower, upper], rel=1e-3)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda result: cm.bootstrap(result.fit.sample, seed=1), "needs the result of fit"),
        (lambda result: cm.bootstrap(result.fit, 1, seed=1), "resamples must be"),
        (lambda result: result.interval("shape"), "no parameter 'shape'"),
        (lambda result: result.interval("mean", 95), "level must"),
        (lambda result: result.quantile(1), "p must"),
    ],
)
def test_bad_argument_is_refused(two_values, call, complaint):
    with pytest.raises(cm.InputError, match=complaint):
        call(two_values)
