"""The two samples that the foundation chapters work with pencil and paper.

Every expected value is the arithmetic of the text, and uses nothing from the package.
"""

from math import exp, log, pi, sqrt
from statistics import NormalDist

import numpy as np
import pytest

import censored_mle as cm

NORMAL = NormalDist()
Z = NORMAL.inv_cdf(0.975)

# Failures at 1, 4 and 7 months; survivors at 5 and 10. So d = 3 and the time on test is 27.
PUMPS = cm.Sample([1, 4, 7, 5, 10], [1, 4, 7, np.inf, np.inf])
# Two rods break at 7 and 9 kN, and two hold at 10.
RODS = cm.Sample.multistage([7, 9], [10], [2])


@pytest.fixture(scope="module")
def pumps():
    return cm.fit(PUMPS, "exponential")


@pytest.fixture(scope="module")
def rods():
    return cm.fit(RODS, "normal")


@pytest.mark.parametrize("mean", [4, 5.4, 9, 20])
def test_pumps_log_likelihood(mean):
    assert cm.loglik(PUMPS, "exponential", scale=mean) == pytest.approx(-3 * log(mean) - 27 / mean)


def test_pumps_estimate_is_time_on_test_over_failures(pumps):
    assert pumps.params["scale"] == pytest.approx(27 / 3, rel=1e-12)
    assert pumps.loglik == pytest.approx(-3 * log(9) - 3, rel=1e-12)


def test_pumps_as_a_multistage_sample():
    staged = cm.Sample.multistage([1, 4, 7], [5, 10], [1, 1])
    assert cm.fit(staged, "exponential").params["scale"] == pytest.approx(9)


@pytest.mark.parametrize(
    ("values", "mean"), [([1, 4, 7], 12 / 3), ([1, 4, 7, 5, 10], 27 / 5)], ids=["drop", "replace"]
)
def test_pumps_short_cuts(values, mean):
    assert cm.fit(values, "exponential").params["scale"] == pytest.approx(mean)


def test_pumps_inspected_every_quarter():
    quarterly = cm.Sample([0, 3, 6, 5, 10], [3, 6, 9, np.inf, np.inf])
    assert cm.fit(quarterly, "exponential").params["scale"] == pytest.approx(3 / log(11 / 8))


def test_pumps_standard_error(pumps):
    assert pumps.se["scale"] == pytest.approx(9 / sqrt(3))


def test_pumps_expected_information_counts_expected_failures():
    early = late = 1 - exp(-5 / 9)
    # Of those that reach 5 months, one is withdrawn, unless all five have failed.
    still_on_test = 5 * (1 - early) - (1 - early**5)
    failures = 5 * early + still_on_test * late
    design = cm.Design(5, stages=[5], withdrawals=[1], end=10)
    assert design.information("exponential", {"scale": 9})[0, 0] == pytest.approx(failures / 81)


@pytest.mark.parametrize(
    ("method", "ends"),
    [
        ("symmetric", (9 - Z * 9 / sqrt(3), 9 + Z * 9 / sqrt(3))),
        ("wald", (9 * exp(-Z / sqrt(3)), 9 * exp(Z / sqrt(3)))),
    ],
)
def test_pumps_intervals_from_the_standard_error(pumps, method, ends):
    assert pumps.interval("scale", method=method)[1:] == pytest.approx(ends)


def test_pumps_profile_interval(pumps):
    ends = pumps.interval("scale")[1:]
    assert ends == pytest.approx((3.5, 36.2), abs=0.05)
    assert [6 * (log(end / 9) + 9 / end - 1) for end in ends] == pytest.approx([Z**2, Z**2])


def test_pumps_likelihood_ratio_test(pumps):
    assert pumps.test(scale=4.5).statistic == pytest.approx(6 * (log(1 / 2) + 2 - 1))


def rods_loglik(nu, tau):
    """The package's log-likelihood in the chapter's coordinates, with loads measured from 10."""
    return cm.loglik(RODS, "normal", mean=10 + nu / tau, sd=1 / tau)


def test_rods_log_likelihood_at_the_first_guess():
    densities = 2 * log(1 / 2) - log(2 * pi) - (1.5**2 + 0.5**2) / 2
    assert rods_loglik(0, 0.5) == pytest.approx(densities + 2 * log(1 / 2))


def test_rods_first_newton_step():
    h = 1e-4
    heights = rods_loglik(*np.meshgrid(h * np.r_[-2:3], 0.5 + h * np.r_[-2:3], indexing="ij"))
    slopes = np.array(np.gradient(heights, h))
    score = slopes[:, 2, 2]
    information = -np.array([np.gradient(slope, h) for slope in slopes])[:, :, 2, 2]

    assert score == pytest.approx([-1.5 - 0.5 + 2 * sqrt(2 / pi), 4 - 4.5 - 0.5], rel=1e-5)
    assert information == pytest.approx(
        np.array([[2 + 4 / pi, 3 + 1], [3 + 1, 8 + 9 + 1]]), rel=1e-5
    )
    assert np.linalg.solve(information, score) == pytest.approx([-0.0763, -0.0386], abs=5e-5)


def rods_em_step(mean, sd):
    z = (10 - mean) / sd
    hazard = NORMAL.pdf(z) / (1 - NORMAL.cdf(z))
    filled, hidden = mean + sd * hazard, sd**2 * (1 - hazard * (hazard - z))
    centre = (7 + 9 + 2 * filled) / 4
    squares = (7 - centre) ** 2 + (9 - centre) ** 2 + 2 * (filled - centre) ** 2
    return centre, sqrt((squares + 2 * hidden) / 4)


def test_rods_estimate_is_where_em_ends(rods):
    point = rods_em_step(10, 2)
    assert point == pytest.approx((9.798, 2.112), abs=5e-4)
    for _ in range(200):
        point = rods_em_step(*point)
    assert (rods.params["mean"], rods.params["sd"]) == pytest.approx(point, rel=1e-9)


def test_rods_covariance_by_the_delta_method(rods):
    tau = 1 / rods.params["sd"]
    nu = (rods.params["mean"] - 10) * tau
    hazard = NORMAL.pdf(nu) / NORMAL.cdf(nu)
    information = [[2 + 2 * hazard * (hazard + nu), 4], [4, 2 / tau**2 + 10]]
    slopes = np.array([[1 / tau, -nu / tau**2], [0, -1 / tau**2]])
    assert rods.cov == pytest.approx(slopes @ np.linalg.inv(information) @ slopes.T)


@pytest.mark.parametrize(
    ("sample", "reason"),
    [
        (cm.Sample([10], [np.inf], [4]), "every observation is right-censored"),
        (cm.Sample.multistage([5], [3], [3]), "no spread"),
        (
            cm.Sample([-np.inf, 4, -np.inf, 8], [4, np.inf, 8, np.inf], [3, 2, 2, 3]),
            "as the spread grows",
        ),
    ],
    ids=["one side", "no spread", "no trend"],
)
def test_the_three_ways_to_have_no_estimate(sample, reason):
    with pytest.raises(cm.NoEstimateError, match=reason):
        cm.fit(sample, "normal")
