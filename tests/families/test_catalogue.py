import numpy as np
import pytest

import censored_mle as cm
from censored_mle._families import as_family
from oracle import EXACT, TRUTH, exact_loglik, mixed_sample

each_family = pytest.mark.parametrize("family", cm.FAMILIES)


@each_family
def test_loglik_matches_mpmath(family):
    sample = mixed_sample(family)
    expected = float(exact_loglik(sample, family, TRUTH[family].values()))
    assert cm.loglik(sample, family, **TRUTH[family]) == pytest.approx(expected, rel=1e-12)


@each_family
def test_fitted_distribution_is_the_one_fitted(family):
    fit = cm.fit(mixed_sample(family), family)
    assert list(fit.params) == list(TRUTH[family])
    for p in (0.001, 0.4, 0.99):
        x = fit.distribution.ppf(p)
        density, below = map(float, EXACT[family](x, *fit.params.values()))
        assert below == pytest.approx(p, rel=1e-8)
        assert fit.distribution.pdf(x) == pytest.approx(density, rel=1e-8)
        assert fit.distribution.sf(x) == pytest.approx(1 - p, rel=1e-8)


@each_family
@pytest.mark.parametrize("function", ["log_pdf", "log_sf", "log_cdf"])
def test_derivatives_match_differences(family, function):
    standard, h = as_family(family).standard, 1e-6
    jet, k = getattr(standard, function), np.array([0.6])
    with np.errstate(all="ignore"):
        z = standard.quantile(np.linspace(-6, 12, 10), k)
        here = np.array(jet(z, k))
        by_z = (np.array(jet(z + h, k)) - jet(z - h, k)) / (2 * h)
        by_k = (np.array(jet(z, k + h)) - jet(z, k - h)) / (2 * h)
    expected = [by_z[0], by_z[1]] + ([by_k[0], by_k[1], by_k[3]] if len(here) == 6 else [])
    np.testing.assert_allclose(here[1:], expected, rtol=1e-5, atol=1e-7)


@each_family
def test_quantiles_reach_far_into_both_tails(family):
    standard, k = as_family(family).standard, np.array([0.3])
    log_odds = np.array([-10 if standard.has_threshold else -300, -1, 0, 2, 300])
    with np.errstate(all="ignore"):
        back = standard.log_odds(standard.quantile(log_odds, k), k)
    np.testing.assert_allclose(back, log_odds, rtol=1e-9, atol=1e-10)


def test_loglik_broadcasts_and_is_minus_infinity_outside_the_support():
    values = cm.loglik([1, 3], "exponential2", location=[[0], [2]], scale=[1, 2])
    np.testing.assert_allclose(values, [[-4, -2 - 2 * np.log(2)], [-np.inf, -np.inf]])


@pytest.mark.parametrize(
    ("params", "message"),
    [({"mean": 0}, "needs mean, sd"), ({"mean": 0, "sd": -1}, "sd of normal must be positive")],
)
def test_bad_parameters_are_named(params, message):
    with pytest.raises(cm.InputError, match=message):
        cm.loglik([1, 2], "normal", **params)
