"""The seeded samples that every package fits, and the likelihood that judges their answers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import stats

Floats = NDArray[np.float64]

#: The true parameters, in the order in which every package's estimates are given.
TRUTH = {
    "normal": {"mean": 100.0, "sd": 15.0},
    "weibull": {"shape": 2.0, "scale": 100.0},
    "burr3": {"alpha": 2.0, "beta": 3.0},
    "pearson3": {"mean": 100.0, "sd": 15.0, "skew": 1.0},
}
_DISTRIBUTIONS: dict[str, Callable[..., Any]] = {
    "normal": stats.norm,
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "burr3": stats.burr,
    "pearson3": lambda mean, sd, skew: stats.pearson3(skew, mean, sd),
}
# Censoring times from these members of the same family come first with probability 0.3.
_CENSORING = {
    "normal": (100 + 15 * np.sqrt(2) * stats.norm.ppf(0.7), 15.0),
    "weibull": (2.0, 100 * np.sqrt(0.7 / 0.3)),
}


@dataclass(frozen=True)
class Samples:
    """Samples for one family, one to a row, all censored on the same side."""

    family: str
    values: Floats
    censored: NDArray[np.bool_]
    left: bool = False

    def __len__(self) -> int:
        return len(self.values)

    def first(self, count: int | None) -> Self:
        return replace(self, values=self.values[:count], censored=self.censored[:count])


def draw(family: str, n: int, count: int, seed: int) -> Samples:
    """Normal and Weibull units have censoring times of their own; the rest are Type II, 20%."""
    rng, distribution = np.random.default_rng(seed), _DISTRIBUTIONS[family]
    lives = distribution(*TRUTH[family].values()).rvs((count, n), random_state=rng)
    if family == "burr3":
        limit = np.sort(lives)[:, [n // 5]]
        return Samples(family, np.maximum(lives, limit), lives < limit, left=True)
    if family == "pearson3":
        limit = np.sort(lives)[:, [n - n // 5 - 1]]
    else:
        limit = distribution(*_CENSORING[family]).rvs((count, n), random_state=rng)
    return Samples(family, np.minimum(lives, limit), lives > limit)


def loglik(samples: Samples, estimates: Floats) -> Floats:
    """Each sample's log-likelihood at its row of estimates, by no code of this package.

    It is minus infinity where the estimates are missing or impossible.
    """
    with np.errstate(all="ignore"):
        fitted = _DISTRIBUTIONS[samples.family](*estimates.T[:, :, None])
        tail = fitted.logcdf if samples.left else fitted.logsf
        terms = np.where(samples.censored, tail(samples.values), fitted.logpdf(samples.values))
        return np.fmax(terms.sum(axis=1), -np.inf)
