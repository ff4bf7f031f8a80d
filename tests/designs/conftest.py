"""Members of every family, written with SciPy alone so that they can judge the package."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats


@dataclass
class Member:
    family: str
    params: dict
    #: Gives SciPy's distribution and its arguments. For log-pearson3 it describes ln(x).
    scipy: object

    def call(self, method, x, params=None):
        distribution, *arguments = self.scipy(**(params or self.params))
        function = getattr(distribution, method)
        if self.family != "log-pearson3":
            return function(x, *arguments)
        if method in ("ppf", "isf"):
            return np.exp(function(x, *arguments))
        return function(np.log(x), *arguments) - (np.log(x) if method == "logpdf" else 0)

    def gradient(self, method, x):
        """Derivatives in the parameters, along the first axis."""
        rows = []
        for name, value in self.params.items():
            step = 1e-6 * abs(value)
            above, below = (
                self.call(method, x, self.params | {name: value + h}) for h in (step, -step)
            )
            rows.append((above - below) / (2 * step))
        return np.array(rows)


def _located(distribution):
    return lambda location, scale: (distribution, location, scale)


def _shaped(distribution):
    return lambda shape, scale, threshold=0: (distribution, shape, threshold, scale)


def _pearson3(mean, sd, skew):
    return stats.pearson3, skew, mean, sd


def _burr3(alpha, beta, scale=1):
    return stats.burr, alpha, beta, 0, scale


LOCATED, SHAPED = {"location": 3.0, "scale": 2.0}, {"shape": 1.7, "scale": 40.0}
REGULAR = [
    Member("normal", {"mean": 10.0, "sd": 2.0}, lambda mean, sd: (stats.norm, mean, sd)),
    Member(
        "lognormal",
        {"meanlog": 1.5, "sdlog": 0.7},
        lambda meanlog, sdlog: (stats.lognorm, sdlog, 0, np.exp(meanlog)),
    ),
    Member("sev", LOCATED, _located(stats.gumbel_l)),
    Member("lev", LOCATED, _located(stats.gumbel_r)),
    Member("logistic", LOCATED, _located(stats.logistic)),
    Member("weibull", SHAPED, _shaped(stats.weibull_min)),
    Member("loglogistic", SHAPED, _shaped(stats.fisk)),
    Member("gamma", SHAPED, _shaped(stats.gamma)),
    Member("gamma", {"shape": 0.4, "scale": 3.0}, _shaped(stats.gamma)),
    Member("exponential", {"scale": 5.0}, lambda scale: (stats.expon, 0, scale)),
    Member("weibull3", {"shape": 6.0, "scale": 4.0, "threshold": 1.0}, _shaped(stats.weibull_min)),
    Member("pearson3", {"mean": 5.0, "sd": 2.0, "skew": 0.6}, _pearson3),
    Member("pearson3", {"mean": 5.0, "sd": 2.0, "skew": -0.6}, _pearson3),
    Member("log-pearson3", {"mean": 1.0, "sd": 0.5, "skew": 0.5}, _pearson3),
    Member("burr3", {"alpha": 2.5, "beta": 3.0}, _burr3),
    Member("burr3-scaled", {"alpha": 2.5, "beta": 0.6, "scale": 7.0}, _burr3),
]
IRREGULAR = [Member("exponential2", LOCATED, _located(stats.expon))]


@pytest.fixture(params=REGULAR, ids=lambda member: member.family)
def regular(request):
    return request.param


@pytest.fixture(params=REGULAR + IRREGULAR, ids=lambda member: member.family)
def member(request):
    return request.param


@pytest.fixture
def families_covered():
    return {member.family for member in REGULAR + IRREGULAR}
