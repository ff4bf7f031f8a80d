import numpy as np
import pytest
from scipy import stats

import censored_mle as cm
from oracle import mixed_sample, scipy_loglik, searched


def g(y):
    return y - np.exp(y), 1 - np.exp(y), -np.exp(y)


def h(y):
    return -np.exp(y), -np.exp(y), -np.exp(y)


@pytest.mark.parametrize(("log", "name"), [(False, "sev"), (True, "weibull")])
def test_defined_family_agrees_with_the_built_in_one(log, name):
    sample = mixed_sample(name)
    mine, built_in = (
        cm.fit(sample, cm.location_scale_family("mine", g, h, log=log)),
        cm.fit(sample, name),
    )
    assert mine.params == pytest.approx(built_in.params, rel=1e-10)
    assert mine.quantile(0.1) == pytest.approx(built_in.quantile(0.1), rel=1e-6)
    assert mine.distribution.median() == pytest.approx(built_in.distribution.median())


def test_family_that_is_not_log_concave_is_fitted_with_a_warning():
    def cauchy_g(y):
        return -np.log(np.pi * (1 + y**2)), -2 * y / (1 + y**2), 2 * (y**2 - 1) / (1 + y**2) ** 2

    def cauchy_h(y):
        value = np.log(np.arctan2(1, y) / np.pi)
        slope = -np.exp(cauchy_g(y)[0] - value)
        return value, slope, slope * (cauchy_g(y)[1] - slope)

    sample = mixed_sample("logistic")
    fit = cm.fit(sample, cm.location_scale_family("cauchy", cauchy_g, cauchy_h))
    best = searched(lambda x: scipy_loglik(sample, stats.cauchy(*x)), [10, 2])
    assert fit.loglik == pytest.approx(best, abs=1e-6)
    assert "not log-concave" in fit.warnings[0]


@pytest.mark.parametrize(
    ("bad_g", "bad_h", "message"),
    [
        (lambda y: (g(y)[0], -g(y)[1], g(y)[2]), h, "first derivative of g"),
        (g, lambda y: (*h(y)[:2], 0.0), "second derivative of h"),
        (lambda y: (g(y)[0] + 1, *g(y)[1:]), h, "g and h disagree"),
        (lambda y: g(y)[0], h, "value, first and second derivative"),
        (g, lambda y: h(-y), "must fall"),
    ],
)
def test_mistakes_in_a_definition_are_caught(bad_g, bad_h, message):
    with pytest.raises(cm.InputError, match=message):
        cm.location_scale_family("mine", bad_g, bad_h)
