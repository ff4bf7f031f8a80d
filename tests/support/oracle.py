"""The families and the likelihood written a second time, in mpmath and in SciPy."""

import mpmath as mp
import numpy as np
from scipy import optimize, stats

import censored_mle as cm

TRUTH = {
    "normal": {"mean": 10.0, "sd": 2.0},
    "lognormal": {"meanlog": 1.5, "sdlog": 0.6},
    "sev": {"location": 10.0, "scale": 2.0},
    "lev": {"location": 10.0, "scale": 2.0},
    "weibull": {"shape": 1.7, "scale": 30.0},
    "logistic": {"location": 10.0, "scale": 2.0},
    "loglogistic": {"shape": 3.0, "scale": 30.0},
    "exponential": {"scale": 30.0},
    "exponential2": {"location": 10.0, "scale": 2.0},
    "gamma": {"shape": 2.5, "scale": 4.0},
    "weibull3": {"shape": 3.0, "scale": 5.0, "threshold": 10.0},
    "pearson3": {"mean": 10.0, "sd": 2.0, "skew": 0.7},
    "log-pearson3": {"mean": 2.0, "sd": 0.4, "skew": -0.5},
    "burr3": {"alpha": 2.5, "beta": 3.0},
    "burr3-scaled": {"alpha": 4.0, "beta": 0.4, "scale": 7.0},
}
REGULAR = [name for name in TRUTH if name != "exponential2"]


def _gamma_cdf(shape, y):
    return mp.gammainc(shape, 0, max(y, 0), regularized=True)


def _gamma_pdf(shape, y):
    return mp.exp((shape - 1) * mp.log(y) - y - mp.loggamma(shape))


def _pearson(x, mean, sd, skew):
    shape, rate = 4 / skew**2, 2 / (sd * skew)
    y = shape + rate * (x - mean)
    below = _gamma_cdf(shape, y)
    return abs(rate) * _gamma_pdf(shape, y), below if skew > 0 else 1 - below


def _sev(x, location, scale):
    e = mp.exp((x - location) / scale)
    return e * mp.exp(-e) / scale, -mp.expm1(-e)


def _logistic(x, location, scale):
    p = 1 / (1 + mp.exp((location - x) / scale))
    return p * (1 - p) / scale, p


def _normal(x, mean, sd):
    return mp.npdf(x, mean, sd), mp.ncdf(x, mean, sd)


def _weibull(x, shape, scale, threshold=0):
    y = max(x - threshold, 0) / scale
    return shape / scale * y ** (shape - 1) * mp.exp(-(y**shape)), -mp.expm1(-(y**shape))


def _burr(x, alpha, beta, scale=1):
    t = (x / scale) ** -alpha
    return alpha * beta * t / x * (1 + t) ** (-beta - 1), (1 + t) ** -beta


def _lev(x, location, scale):
    density, above = _sev(-x, -location, scale)
    return density, 1 - above


def _of_log(function):
    def logged(x, *params):
        density, below = function(mp.log(x), *params)
        return density / x, below

    return logged


#: The density and the distribution function, with parameters in the order of TRUTH.
EXACT = {
    "normal": _normal,
    "lognormal": _of_log(_normal),
    "sev": _sev,
    "lev": _lev,
    "weibull": _weibull,
    "logistic": _logistic,
    "loglogistic": lambda x, shape, scale: _burr(x, shape, 1, scale),
    "exponential": lambda x, scale: _weibull(x, 1, scale),
    "exponential2": lambda x, location, scale: _weibull(x, 1, scale, location),
    "gamma": lambda x, a, scale: (_gamma_pdf(a, x / scale) / scale, _gamma_cdf(a, x / scale)),
    "weibull3": _weibull,
    "pearson3": _pearson,
    "log-pearson3": _of_log(_pearson),
    "burr3": _burr,
    "burr3-scaled": _burr,
}


def exact_loglik(sample, family, params):
    def at(x):
        return EXACT[family](mp.mpf(x), *map(mp.mpf, params))

    total = mp.mpf(0)
    for lower, upper, count in zip(sample.lower, sample.upper, sample.count, strict=True):
        if lower == upper:
            term = at(lower)[0]
        else:
            term = (at(upper)[1] if upper < np.inf else 1) - (
                at(lower)[1] if lower > -np.inf else 0
            )
        total += int(count) * mp.log(term)
    return total


def exact_newton(sample, family, params):
    """The log-likelihood, the step that is left to the maximum, and the covariance matrix."""
    with mp.workdps(70):
        point, size, h = mp.matrix(list(params)), len(params), mp.mpf(10) ** -15
        steps = [h * mp.eye(size)[:, i] for i in range(size)]

        def at(step):
            return exact_loglik(sample, family, point + step)

        here, up, down = at(0 * point), [at(s) for s in steps], [at(-s) for s in steps]
        information = mp.matrix(size)
        for i in range(size):
            information[i, i] = (2 * here - up[i] - down[i]) / h**2
            for j in range(i):
                cross = (up[i] + up[j] - here - at(steps[i] + steps[j])) / h**2
                information[i, j] = information[j, i] = cross
        covariance = information**-1
        step = covariance * (mp.matrix(up) - mp.matrix(down)) / (2 * h)
        return float(here), np.array(list(step), float), np.array(covariance.tolist(), float)


SCIPY = {
    "normal": stats.norm,
    "lognormal": lambda meanlog, sdlog: stats.lognorm(sdlog, 0, np.exp(meanlog)),
    "sev": stats.gumbel_l,
    "lev": stats.gumbel_r,
    "weibull": lambda shape, scale: stats.weibull_min(shape, 0, scale),
    "logistic": stats.logistic,
    "loglogistic": lambda shape, scale: stats.fisk(shape, 0, scale),
    "exponential": lambda scale: stats.expon(0, scale),
    "exponential2": stats.expon,
    "gamma": lambda shape, scale: stats.gamma(shape, 0, scale),
    "weibull3": lambda shape, scale, threshold: stats.weibull_min(shape, threshold, scale),
    "pearson3": lambda mean, sd, skew: stats.pearson3(skew, mean, sd),
    "burr3": stats.burr,
    "burr3-scaled": lambda alpha, beta, scale: stats.burr(alpha, beta, 0, scale),
}


def scipy_loglik(sample, distribution):
    exact, between = sample.lower == sample.upper, distribution.cdf([sample.lower, sample.upper])
    with np.errstate(all="ignore"):
        terms = np.where(exact, distribution.logpdf(sample.lower), np.log(between[1] - between[0]))
    return np.nan_to_num(sample.count @ terms, nan=-1e300, neginf=-1e300)


def searched(function, start):
    """The highest value of a function that a simplex search finds near `start`."""
    if not len(start):
        return function([])
    options = {"xatol": 1e-4, "fatol": 1e-8}
    return -optimize.minimize(
        lambda x: -function(x), start, method="Nelder-Mead", options=options
    ).fun


def mixed_sample(family, n=60, seed=4):
    """Every kind of observation, and counts."""
    x = cm.Design(n).draw(family, TRUTH[family], seed).lower
    lower, upper, count = x.copy(), x.copy(), np.ones(n)
    lower[:3], upper[:3] = -np.inf, x[3]
    lower[-4:], upper[-4:] = x[-5], np.inf
    lower[10:40:10], upper[10:40:10] = x[6:36:10], x[15:45:10]
    upper[25], count[20:23] = np.inf, (2, 3, 2)
    return cm.Sample(lower, upper, count)
