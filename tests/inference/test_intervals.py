from functools import cache

import numpy as np
import pytest
from scipy import optimize, special, stats

import censored_mle as cm
from oracle import SCIPY, TRUTH, mixed_sample, scipy_loglik, searched

DROP = stats.chi2.ppf(0.95, 1) / 2
X = np.array([3.1, 4.7, 5.2, 6.0, 6.4, 7.9, 9.3])


@cache
def fitted(family):
    return cm.fit(mixed_sample(family, n=120), family)


@pytest.mark.parametrize(
    ("family", "name"),
    [(family, name) for family in TRUTH for name in TRUTH[family]],
)
def test_likelihood_falls_by_the_cut_off_at_each_end(family, name):
    fit = fitted(family)
    others = {other: x for other, x in fit.params.items() if other != name}
    for end in fit.interval(name)[1:]:
        # Start where the covariance matrix says that the others will have moved to.
        i, kept = list(fit.params).index(name), [other != name for other in fit.params]
        moved = [*fit.params.values()] + fit.cov[i] / fit.cov[i, i] * (end - fit.params[name])

        def loglik(x, end=end):
            try:
                free = dict(zip(others, x, strict=True))
                return max(cm.loglik(fit.sample, family, **free, **{name: end}), -1e300)
            except cm.InputError:
                return -1e300

        best = searched(loglik, max([moved[kept], [*others.values()]], key=loglik))
        assert fit.loglik - best == pytest.approx(DROP, abs=1e-4)
        assert fit.test(**{name: end}).p_value == pytest.approx(0.05, abs=1e-5)


# Each family with one parameter solved so that F(x) = p.
THROUGH = {
    "weibull": lambda x, p, c: stats.weibull_min(c, 0, x / stats.weibull_min.ppf(p, c)),
    "gamma": lambda x, p, a: stats.gamma(a, 0, x / stats.gamma.ppf(p, a)),
    "burr3": lambda x, p, alpha: stats.burr(alpha, -np.log(p) / np.log1p(x**-alpha)),
    "pearson3": lambda x, p, sd, g: stats.pearson3(g, x - sd * stats.pearson3.ppf(p, g), sd),
}
FREE = {"weibull": ["shape"], "gamma": ["shape"], "burr3": ["alpha"], "pearson3": ["sd", "skew"]}


@pytest.mark.parametrize("family", THROUGH)
def test_quantile_and_survival_limits_match_a_search_over_scipy(family):
    fit, start = fitted(family), [fitted(family).params[name] for name in FREE[family]]
    quantile = fit.quantile(0.1)
    assert quantile.estimate == pytest.approx(fit.distribution.ppf(0.1))
    for end in quantile[1:]:
        best = searched(
            lambda x, e=end: scipy_loglik(fit.sample, THROUGH[family](e, 0.1, *x)), start
        )
        assert fit.loglik - best == pytest.approx(DROP, abs=1e-4)
    # The two kinds of interval describe one band.
    assert fit.survival(quantile.lower).lower == pytest.approx(0.9, abs=1e-5)
    assert fit.survival(quantile.upper).upper == pytest.approx(0.9, abs=1e-5)


def test_normal_intervals_have_closed_forms():
    fit, n, z = cm.fit(X, "normal"), X.size, stats.norm.ppf(0.95)
    mean, sd = X.mean(), X.std()
    half = sd * np.sqrt(np.expm1(z**2 / n))
    assert fit.interval("mean", 0.9) == pytest.approx((mean, mean - half, mean + half))
    reach = z * np.array([0, -1, 1]) / np.sqrt(2 * n)
    assert fit.interval("sd", 0.9, "wald") == pytest.approx(sd * np.exp(reach))
    assert fit.interval("sd", 0.9, "symmetric") == pytest.approx(sd * (1 + reach))
    z_p = stats.norm.ppf(0.2)
    expected = mean + sd * (z_p + reach * np.sqrt(2 + z_p**2))
    assert fit.quantile(0.2, 0.9, "wald") == pytest.approx(expected)
    log_odds = reach * np.sqrt(2) * stats.norm.pdf(0) / 0.25
    assert fit.survival(mean, 0.9, "wald") == pytest.approx(special.expit(log_odds))
    assert fit.profile("mean", [5.0]) == pytest.approx(
        stats.norm.logpdf(X, 5, np.sqrt(np.mean((X - 5) ** 2))).sum()
    )


def test_location_on_the_edge_has_a_one_sided_interval():
    fit = cm.fit(X, "exponential2")
    # Twice the drop, 2n ln(1 + gap / scale), is chi-square on two degrees of freedom.
    gap = fit.params["scale"] * np.expm1(-np.log(0.05) / X.size)
    assert fit.interval("location") == pytest.approx((X[0], X[0] - gap, X[0]))
    with pytest.raises(cm.InputError, match="no standard error"):
        fit.interval("location", method="wald")


def test_end_that_the_data_do_not_bound():
    fit = cm.fit(
        cm.Sample([-np.inf, 1, -np.inf, 3], [1, np.inf, 3, np.inf], [4, 6, 6, 4]), "normal"
    )
    assert fit.interval("sd").upper == np.inf
    assert fit.interval("mean")[1:] == (-np.inf, np.inf)
    assert np.isnan(fit.region()["sd"]).any()


@pytest.mark.parametrize("family", cm.FAMILIES)
@pytest.mark.parametrize("method", ["profile", "wald", "symmetric"])
def test_probabilities_stay_between_zero_and_one(family, method):
    fit = fitted(family)
    for x in fit.distribution.ppf([1e-4, 1 - 1e-6]):
        estimate, lower, upper = fit.survival(x, method=method)
        assert 0 <= lower <= estimate <= upper <= 1
        assert estimate == pytest.approx(fit.distribution.sf(x), rel=1e-6)


def test_likelihood_ratio_test_against_the_nested_family():
    sample = cm.example("cfrp-fatigue")
    weibull, exponential = cm.fit(sample, "weibull"), cm.fit(sample, "exponential")
    statistic = 2 * (weibull.loglik - exponential.loglik)
    assert weibull.test(shape=1) == pytest.approx((statistic, 1, stats.chi2.sf(statistic, 1)))
    both = weibull.test(shape=1, scale=exponential.params["scale"])
    assert both == pytest.approx((statistic, 2, np.exp(-statistic / 2)))


@pytest.mark.parametrize("family", ["sev", "weibull", "gamma", "burr3"])
def test_region_is_a_contour_that_reaches_the_profile_limits(family):
    fit = fitted(family)
    boundary = fit.region(0.9)
    for point in np.column_stack([*boundary.values()])[::20]:
        drop = fit.loglik - scipy_loglik(fit.sample, SCIPY[family](*point))
        assert drop == pytest.approx(-np.log(0.1), abs=1e-6)
    level = optimize.brentq(lambda p: stats.chi2.ppf(p, 1) + 2 * np.log(0.1), 0.5, 0.999)
    for name, values in boundary.items():
        assert (values.min(), values.max()) == pytest.approx(fit.interval(name, level)[1:], 1e-3)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda fit: fit.interval("mu"), "only mean, sd"),
        (lambda fit: fit.interval("sd", 95), "level must lie strictly between"),
        (lambda fit: fit.interval("sd", method="exact"), "profile, wald, symmetric"),
        (lambda fit: fit.quantile(1), "p must lie"),
        (lambda fit: fit.survival(np.nan), "finite number"),
        (lambda fit: fit.test(), "name a value"),
        (lambda fit: fit.test(sd=0), "must be positive"),
        (lambda fit: cm.fit(X, "exponential").region(), "two parameters"),
    ],
)
def test_bad_questions_are_named(ask, message):
    with pytest.raises(cm.InputError, match=message):
        ask(cm.fit(X, "normal"))


def test_printed_fit_shows_enough_digits():
    lines = repr(cm.fit(X + 1e6, "normal")).splitlines()
    assert lines[0] == "normal fit to a sample of 7: 7 exact"
    assert lines[2].split()[:3] == ["mean", f"{X.mean() + 1e6:.2f}", f"{X.std() / 7**0.5:.4f}"]


def test_threshold_recedes_without_limit_when_sev_is_not_rejected():
    x = 10 + stats.weibull_min.ppf((np.arange(30) + 0.5) / 30, 6)
    fit = cm.fit(x, "weibull3")
    assert fit.loglik - cm.fit(x, "sev").loglik < DROP
    _, lowest, highest = fit.interval("threshold")
    assert (lowest, fit.interval("shape").upper, fit.interval("scale").upper) == (
        -np.inf,
        np.inf,
        np.inf,
    )
    # With the threshold known, what is left is an ordinary Weibull fit.
    assert fit.loglik - cm.fit(x - highest, "weibull").loglik == pytest.approx(DROP, abs=1e-3)
    held = np.array([-1e3, 0, 9, highest])
    expected = [cm.fit(x - threshold, "weibull").loglik for threshold in held]
    np.testing.assert_allclose(fit.profile("threshold", held), expected, atol=1e-6)


def test_curved_region_has_no_short_cut():
    fit = cm.fit(cm.Sample.multistage([12, 31, 47], [50], [500]), "gamma")
    logs = np.log([*fit.region().values()])
    shape, scale = np.exp((logs[:, 1:] + logs[:, :-1]) / 2)
    drops = fit.loglik - cm.loglik(fit.sample, "gamma", shape=shape, scale=scale)
    np.testing.assert_allclose(drops, -np.log(0.05), atol=0.05)


@pytest.mark.parametrize("family", ["sev", "lev", "normal", "weibull", "logistic"])
@pytest.mark.parametrize("x", [-1e8, 3e6, 1e8, 1e300])
def test_survival_far_beyond_the_data(family, x):
    estimate, lower, upper = cm.fit([1.27e6, 1.07e6, 7.19e5], family).survival(x)
    assert 0 <= lower <= estimate <= upper <= 1
    assert lower > 0.999 if x < 0 else upper < 0.1
