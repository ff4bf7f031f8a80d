"""The (r + 1)th smallest of n standard exponential values, called Z here."""

import math

import numpy as np
from scipy import special

from .._arrays import Floats

_MOST_TERMS = 10**6
# The trapezoidal rule in normal scores, which is exact to rounding for smooth integrands.
_SCORES = np.linspace(-11, 11, 441)


def order_moments(n: int, r: int) -> tuple[float, float]:
    """The mean and variance of Z."""
    if r > _MOST_TERMS:  # With fewer terms these differences would lose digits.
        mean = special.digamma(n + 1.0) - special.digamma(float(n - r))
        return float(mean), float(special.zeta(2, float(n - r)) - special.zeta(2, n + 1.0))
    spacings = 1 / (float(n) - np.arange(r + 1))
    return float(spacings.sum()), float(spacings @ spacings)


def pivot_quantile(n: int, r: int, shape: int, tail: float, *, upper: bool) -> float:
    """The point that cuts off one tail of Z / G, for an independent gamma variable G.

    The distribution function is also a finite sum, but its terms alternate and cancel ruinously.
    """
    a, b = r + 1.0, float(n - r)  # 1 - exp(-Z) has this beta distribution.
    mean, variance = order_moments(n, r)
    weights, beyond = np.exp(-(_SCORES**2) / 2), special.ndtr(-np.abs(_SCORES))

    # Average over the variable of smaller relative spread, so that the integrand changes slowly.
    if variance / mean**2 < 1 / shape:
        u = np.where(
            _SCORES < 0, special.betaincinv(a, b, beyond), special.betainccinv(a, b, beyond)
        )
        with np.errstate(divide="ignore"):
            z = -np.log1p(-u)

        def chances(w: float) -> Floats:
            return (special.gammainc if upper else special.gammaincc)(shape, z / w)
    else:
        g = np.where(
            _SCORES < 0, special.gammaincinv(shape, beyond), special.gammainccinv(shape, beyond)
        )

        def chances(w: float) -> Floats:
            return (special.betaincc if upper else special.betainc)(a, b, -np.expm1(-w * g))

    log_w, step = math.log(mean / shape), 32.0
    for _ in range(52):
        too_much = np.average(chances(math.exp(log_w)), weights=weights) > tail
        log_w, step = log_w + (step if too_much == upper else -step), step / 2
    return math.exp(log_w)
