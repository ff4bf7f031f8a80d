"""The large-sample standard error of a quantile."""

import numpy as np
import pytest
from scipy import stats

import censored_mle as cm


@pytest.mark.parametrize("p", [1e-6, 0.1, 0.5, 0.99])
@pytest.mark.parametrize(("mean", "sd"), [(0, 1), (1e9, 1e-3), (0, 1e200)])
def test_complete_normal_sample(p, mean, sd):
    found = cm.Design(50).quantile_se("normal", {"mean": mean, "sd": sd}, p)
    assert found == pytest.approx(sd * np.sqrt((1 + stats.norm.ppf(p) ** 2 / 2) / 50), rel=1e-9)


def test_exponential_relative_error_is_one_over_the_root_of_the_failures():
    found = cm.Design(80, end=3).quantile_se("exponential", {"scale": 5}, 0.1)
    failures = 80 * stats.expon.cdf(3, scale=5)
    assert found == pytest.approx(stats.expon.ppf(0.1, scale=5) / failures**0.5, rel=1e-9)


@pytest.mark.parametrize("p", [0.01, 0.9])
def test_delta_method_in_the_named_parameters(regular, p):
    stage, end = regular.call("ppf", np.array([0.2, 0.7]))
    design = cm.Design(100, stages=[stage], withdrawals=[30], end=end)
    slope = regular.gradient("ppf", p)
    variance = slope @ np.linalg.solve(design.information(regular.family, regular.params), slope)
    found = design.quantile_se(regular.family, regular.params, p)
    assert found == pytest.approx(variance**0.5, rel=1e-6)


def test_spread_of_simulated_estimates():
    design, truth = cm.Design(400, stages=[3], withdrawals=[100], end=9), {"shape": 2, "scale": 10}
    fits = cm.fit_many(*design.draw_many("weibull", truth, 2000, seed=1), "weibull").params
    spread = stats.weibull_min.ppf(0.1, fits["shape"], scale=fits["scale"]).std()
    assert design.quantile_se("weibull", truth, 0.1) == pytest.approx(spread, rel=4 / 4000**0.5)


@pytest.mark.parametrize(
    ("design", "family", "params"),
    [
        (cm.Design(50, end=1), "weibull3", {"shape": 3, "scale": 1, "threshold": 2}),
        (cm.Design(50, end=1), "normal", {"mean": 100, "sd": 1}),
        (cm.Design(50, end=91), "normal", {"mean": 100, "sd": 1}),
    ],
)
def test_test_that_ends_before_any_failure_is_refused(design, family, params):
    with pytest.raises(cm.InputError, match="next to no information"):
        design.quantile_se(family, params, 0.1)


@pytest.mark.parametrize("p", [0, 1, 10, np.nan, "median"])
def test_p_must_be_a_probability(p):
    with pytest.raises(cm.InputError, match="p must"):
        cm.Design(50).quantile_se("normal", {"mean": 0, "sd": 1}, p)


def test_irregular_family_is_refused():
    with pytest.raises(cm.InputError, match="not regular"):
        cm.Design(50).quantile_se("exponential2", {"location": 0, "scale": 1}, 0.5)
