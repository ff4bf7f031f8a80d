import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import censored_mle as cm
from censored_mle._families import as_family
from oracle import mixed_sample


def survival_and_slope(z, skew):
    with np.errstate(all="ignore"):
        jet = as_family("pearson3").standard.log_sf(np.array([z]), np.array([skew]))
    return np.exp(jet[0][0]), np.exp(jet[0][0]) * jet[3][0]


def exact_survival(z, skew):
    shape = 4 / skew**2
    y = shape + 2 * z / skew
    return mp.gammainc(shape, *((y, mp.inf) if skew > 0 else (0, y)), regularized=True)


@pytest.mark.parametrize("skew", [-6, -2.5, -1, -0.3, -0.05, 0.05, 0.2, 0.6, 1.3, 2, 4, 10])
def test_slope_of_survival_in_the_skew_matches_mpmath(skew):
    points = [z for z in (-4, -1.5, -0.3, -0.1, 0, 0.1, 0.7, 2, 5, 9) if 1 + skew * z / 2 > 0]
    with mp.workdps(50):
        for z in points:
            survival, slope = survival_and_slope(z, skew)
            assert survival == pytest.approx(float(exact_survival(z, mp.mpf(skew))), rel=1e-9)
            expected = mp.diff(lambda g, z=z: exact_survival(z, g), skew, h=mp.mpf(10) ** -12)
            assert slope == pytest.approx(float(expected), rel=1e-8, abs=1e-14 * survival)


@pytest.mark.parametrize("skew", [0.0, 1e-300, -1e-12, 1e-9])
@pytest.mark.parametrize("z", [-3.0, 0.0, 0.5, 4.0])
def test_zero_skew_meets_the_normal_with_edgeworths_slope(skew, z):
    survival, slope = survival_and_slope(z, skew)
    assert survival == pytest.approx(stats.norm.sf(z), rel=1e-7)
    assert slope == pytest.approx((z**2 - 1) * stats.norm.pdf(z) / 6, rel=1e-7)


def test_symmetric_data_give_the_normal_fit():
    half = stats.norm.ppf(np.linspace(0.52, 0.98, 15))
    sample = cm.Sample.doubly_censored(np.r_[-half, half] + 5, left=2, right=2)
    normal = cm.fit(sample, "normal").params
    assert cm.fit(sample, "pearson3").params == pytest.approx(normal | {"skew": 0}, abs=1e-11)


def test_mirrored_data_give_the_mirrored_fit():
    sample = mixed_sample("pearson3")
    fit = cm.fit(sample, "pearson3")
    mirrored = cm.fit(cm.Sample(-sample.upper, -sample.lower, sample.count), "pearson3")
    signs = np.array([-1, 1, -1])
    np.testing.assert_allclose(signs * [*mirrored.params.values()], [*fit.params.values()], 1e-10)
    np.testing.assert_allclose(np.outer(signs, signs) * mirrored.cov, fit.cov, 1e-7)
    assert mirrored.interval("skew").lower == pytest.approx(-fit.interval("skew").upper, abs=1e-6)
