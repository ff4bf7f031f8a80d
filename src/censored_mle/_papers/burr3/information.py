"""The expected information (10) to (17) and its limit (18), as integrals over u = F(x).

As in the chapter, ``t = u ** (1 / beta)`` and ``z = alpha ln x`` is its log-odds.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays import Floats

# The trapezoid rule in the log-odds of u, which converges geometrically for these integrands.
_REACH = 40.0


def expected_information(n: int, r: int, alpha: float, beta: ArrayLike) -> Floats:
    """(10), exactly, for each beta. The last two axes are the matrix."""
    log_u, seen, edge = _expected_counts(n, r)
    b = np.asarray(beta, dtype=float)
    t, q, z = _coordinates(log_u, b[..., None])
    curvature = t * q * z**2
    corner = n - r + b * (curvature @ (seen + edge)) + curvature @ seen
    return _matrix(corner / alpha**2, -(q * z) @ (seen + edge) / alpha, (n - r) / b**2)


def information_as_printed(
    n: int, r: int, alpha: float, beta: float, *, mend_sign: bool = False
) -> Floats:
    """(10) from (15) to (17) as printed. ``mend_sign`` gives the last term its sign in (13).

    Their alternating sums are integrals in which alpha / x or its negative stands for one factor
    of ln x. They diverge unless alpha * beta * (r + 1) exceeds 1, and the result is then NaN.
    """
    if alpha * beta * (r + 1) <= 1:
        return np.full((2, 2), np.nan)
    log_u, seen, edge = _expected_counts(n, r)
    t, q, z = _coordinates(log_u, beta)
    common = q * np.exp(-z / alpha)
    counts = beta * t * edge + (beta + 1) * (t if mend_sign else 1 + q) * seen
    corner = (n - r) / alpha**2 - (common * z) @ counts
    return _matrix(corner, -alpha * common @ (seen + edge), (n - r) / beta**2)


def limiting_information(p: float, alpha: float, beta: float) -> Floats:
    """(18): the information in one unit, when the lowest fraction p of many is censored."""
    log_odds, step = np.linspace(-_REACH, _REACH, 801, retstep=True)
    # The nodes share out the range from p to 1, so that u has odds (p + exp(log_odds)) / (1 - p).
    log_u = -np.log1p((1 - p) / (p + np.exp(log_odds)))
    mass = (1 - p) * step * special.expit(log_odds) * special.expit(-log_odds)
    t, _, z = _coordinates(log_u, beta)
    score = (1 - t * z) / alpha
    return _matrix(score**2 @ mass, score @ mass / beta, (1 - p) / beta**2)


def _expected_counts(n: int, r: int) -> tuple[Floats, Floats, Floats]:
    """Nodes ln u, the units expected to be seen at each, and those censored there."""
    step = 0.25 * np.sqrt(1 / (r + 1) + 1 / (n - r))
    log_odds = np.arange(-_REACH, _REACH, step)
    log_u, log_above = special.log_expit(log_odds), special.log_expit(-log_odds)
    mass = step * np.exp(log_u + log_above)
    chance_seen = special.betainc(r, n - r, np.exp(log_u)) if r else 1.0
    first = np.exp(r * log_u + (n - r - 1) * log_above - special.betaln(r + 1, n - r))
    return log_u, n * chance_seen * mass, r * first * mass


def _coordinates(log_u: Floats, beta: Floats | float) -> tuple[Floats, Floats, Floats]:
    """t, 1 - t and z."""
    log_t = log_u / beta
    q = -np.expm1(log_t)
    return np.exp(log_t), q, log_t - np.log(q)


def _matrix(first: ArrayLike, cross: ArrayLike, second: ArrayLike) -> Floats:
    return np.moveaxis(np.array([[first, cross], [cross, second]]), (0, 1), (-2, -1))
