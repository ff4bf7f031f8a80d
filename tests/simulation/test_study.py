"""A simulation study, against the exact sampling distributions of normal and exponential fits."""

import numpy as np
import pytest
from scipy import stats

import censored_mle as cm
from censored_mle._simulation.study import Measured

RUNS = 4000
NORMAL = {"mean": 3.0, "sd": 2.0}


def assert_mean_of(measured, mean, sd):
    """The average of RUNS values, and its Monte Carlo error, from their true mean and sd."""
    assert measured.value == pytest.approx(mean, abs=4 * sd / RUNS**0.5)
    assert measured.se == pytest.approx(sd / RUNS**0.5, rel=0.15)


def assert_share(measured, chance):
    assert_mean_of(measured, chance, np.sqrt(chance * (1 - chance)))


def test_bias_and_mse_of_a_normal_sample():
    n = 10
    study = cm.simulate("normal", NORMAL, cm.Design(n), RUNS, seed=1, method="wald")
    laws = {"mean": stats.norm(3, 2 / n**0.5), "sd": stats.chi(n - 1, scale=2 / n**0.5)}
    for name, law in laws.items():
        second, fourth = (law.expect(lambda x, k=k, at=NORMAL[name]: (x - at) ** k) for k in (2, 4))
        assert_mean_of(study.bias[name], law.mean() - NORMAL[name], law.std())
        assert_mean_of(study.mse[name], second, np.sqrt(fourth - second**2))
    assert (study.family, study.truth, study.failed) == ("normal", NORMAL, 0)


@pytest.mark.parametrize("method", ["profile", "wald", "symmetric"])
@pytest.mark.parametrize("level", [0.8, 0.95])
def test_width_and_coverage_for_a_normal_mean(method, level):
    n, z = 6, stats.norm.isf((1 - level) / 2)
    # Each interval is the mean, give or take this many estimated standard deviations.
    reach = np.sqrt(np.expm1(z * z / n)) if method == "profile" else z / n**0.5
    study = cm.simulate("normal", NORMAL, cm.Design(n), RUNS, seed=2, level=level, method=method)
    width = stats.chi(n - 1, scale=2 * reach * 2 / n**0.5)
    assert_mean_of(study.width["mean"], width.mean(), width.std())
    assert_share(study.coverage["mean"], 1 - 2 * stats.t.sf(reach * (n - 1) ** 0.5, n - 1))
    assert f"{100 * level:.0f}% {method} intervals" in repr(study).lower()


def test_exponential_under_type2_censoring():
    failures = 5
    design = cm.Design(20, right=20 - failures)
    study = cm.simulate("exponential", {"scale": 1}, design, RUNS, seed=3, method="wald")
    law, factor = stats.gamma(failures, scale=1 / failures), np.exp(1.959964 / failures**0.5)
    assert_mean_of(study.bias["scale"], 0, law.std())
    stretch = factor - 1 / factor
    assert_mean_of(study.width["scale"], stretch, stretch * law.std())
    assert_share(study.coverage["scale"], law.cdf(factor) - law.cdf(1 / factor))


def test_location_without_a_standard_error_has_no_wald_interval():
    truth = {"location": 0, "scale": 1}
    study = cm.simulate("exponential2", truth, cm.Design(10), RUNS, seed=4, method="wald")
    assert_mean_of(study.bias["location"], 0.1, 0.1)
    assert np.isnan([study.width["location"], study.coverage["location"]]).all()
    assert repr(study).splitlines()[2].split()[-2:] == ["none", "none"]


def test_samples_without_an_estimate_are_counted_and_left_out():
    # With one unit, the estimate is its life, and exists only if it fails before the end.
    design = cm.Design(1, end=1)
    study = cm.simulate("exponential", {"scale": 1}, design, RUNS, seed=5, method="wald")
    assert stats.binomtest(study.failed, RUNS, np.exp(-1)).pvalue > 0.001
    for values in (study.estimates, study.lower, study.upper):
        assert np.array_equal(np.isnan(values["scale"]), ~study.ok)
    law, bias = stats.truncexpon(1), study.bias["scale"]
    assert bias.se == pytest.approx(law.std() / (RUNS - study.failed) ** 0.5, rel=0.05)
    assert bias.value == pytest.approx(law.mean() - 1, abs=4 * bias.se)
    assert f"{study.failed} without an estimate" in repr(study)
    assert "Warning" in repr(study)


def test_no_sample_has_an_estimate():
    study = cm.simulate("normal", NORMAL, cm.Design(3, end=-50), 20, seed=6)
    assert study.failed == 20
    assert np.isnan([study.bias["sd"], study.mse["sd"], study.coverage["sd"]]).all()


def test_one_replication_has_no_monte_carlo_error():
    bias = cm.simulate("normal", NORMAL, cm.Design(5), 1, seed=7).bias["mean"]
    assert np.isnan(bias.se)
    assert float(repr(bias)) == pytest.approx(bias.value, rel=1e-3)


def test_interval_without_an_end_has_infinite_width_and_still_covers():
    ends = {"scale": np.array([0.5, 2.0])}, {"scale": np.array([np.inf, np.inf])}
    study = cm.Study("exponential", {"scale": 1}, ends[0], *ends, np.ones(2, bool), 0.95, "profile")
    assert repr(study.width["scale"]) == "inf"
    assert study.coverage["scale"] == (0.5, 0.5)


@pytest.mark.parametrize(
    ("family", "truth"),
    [
        ("weibull", {"scale": 2, "shape": 1.5}),
        ("burr3", {"alpha": 2, "beta": 3}),
        ("pearson3", {"mean": 1, "sd": 1, "skew": 0.3}),
    ],
)
def test_each_replication_is_an_ordinary_fit(family, truth):
    design = cm.Design(150, left=5, right=20)
    study = cm.simulate(family, truth, design, 2, seed=8, level=0.9)
    (generator,) = np.random.default_rng(8).spawn(1)
    lower, upper = design.draw_many(family, truth, 2, generator)
    fit = cm.fit(cm.Sample(lower[1], upper[1]), family)
    for name in truth:
        found = [values[name][1] for values in (study.estimates, study.lower, study.upper)]
        assert found == pytest.approx(list(fit.interval(name, 0.9)), rel=1e-5)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"family": "gauss"}, "there is no family"),
        ({"params": {"mean": 0}}, "needs mean, sd"),
        ({"params": {"mean": 0, "sd": -1}}, "must be positive"),
        ({"design": 20}, "must be a Design"),
        ({"replications": 0}, "replications must be"),
        ({"seed": "lucky"}, "seed must be"),
        ({"level": 95}, "level must"),
        ({"method": "exact"}, "method must be"),
        ({"workers": 0}, "workers must be"),
        ({"workers": -2}, "workers must be"),
        ({"workers": 1.5}, "workers must be"),
    ],
)
def test_bad_argument_is_refused(change, complaint):
    arguments = {"family": "normal", "params": NORMAL, "design": cm.Design(5), "seed": 1}
    with pytest.raises(cm.InputError, match=complaint):
        cm.simulate(**arguments | change)


def test_summary_is_shown_to_the_digits_that_its_error_supports():
    shown = [repr(Measured(*pair)) for pair in [(0.006396, 9.3e-5), (3.6151, 0.0192), (-1e-4, 0.5)]]
    assert shown == ["0.00640 ± 0.00009", "3.615 ± 0.019", "0.0 ± 0.5"]
