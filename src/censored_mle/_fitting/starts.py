"""Where the solver starts."""

from typing import Any

import numpy as np
from scipy import special

from .._arrays import Floats, entries
from .._families.quantities import A, B, K
from .._families.standard import Shaped, Standard, logistic_parts
from .batch import Batch
from .newton import Objective

#: A log-likelihood this low, for each unit, is too far from any maximum for Newton's method.
HOPELESS = -1e3
# Ever larger moves away from such a point, tried a few at a time.
_ATTEMPTS = np.split(np.arange(1, 40), [1, 3, 9, 19, 29])
# The mean and standard deviation of z in Burr III, over a range of beta.
_BETA = np.geomspace(0.3, 100, 20)
_BURR_MEAN = special.digamma(_BETA) - special.digamma(1)
_BURR_SD = np.sqrt(special.zeta(2, _BETA) + special.zeta(2, 1))


def first_guess(batch: Batch) -> Floats:
    """Match the moments of the standardised data, and allow roughly for censoring."""
    family, standard = batch.family, batch.family.standard
    theta = np.zeros((batch.units.size, family.identity.size))
    guess = entries(theta)
    if B not in family.free:
        guess[B] = 1.0
        if K in family.free:  # The logarithm of a gamma variable has about this deviation.
            guess[K] = -np.log(np.minimum(batch.deviation**2, batch.deviation)).squeeze()
    elif A not in family.free:
        theta[:, B], theta[:, K] = _burr_guess(batch)
    else:
        (mean, deviation), (floor, ceiling) = standard.moments, standard.gentle
        # Right-censored values fall short of the lives they stand for, and left-censored ones
        # exceed them. Both narrow the sample.
        sides = np.subtract(batch.kinds["left"], batch.kinds["right"], dtype=float)
        excess, (low, high) = entries(batch.mean(sides)), entries(batch.extent.T)
        guess[A] = mean + 0.9 * deviation * excess
        widest = np.maximum(low / (floor - mean), high / (ceiling - mean))
        guess[B] = 1 / np.maximum(widest, (1 + 0.4 * abs(excess)) / deviation)
        if isinstance(standard, Shaped):
            guess[K] = standard.first_shape
    return theta


def _burr_guess(batch: Batch) -> tuple[Floats, Floats]:
    """b and k for Burr III without a scale, from the mean of ln x in standard deviations."""
    u = np.clip(batch.u, *(end[:, None] for end in batch.extent))
    # Clipping has narrowed the values, by about this much.
    narrowed = 1 - 0.5 * batch.mean(batch.kinds["left"] | batch.kinds["right"])
    b = narrowed * np.interp(narrowed * batch.mean(u), _BURR_MEAN / _BURR_SD, _BURR_SD)
    # Given alpha, beta is the number of exact values over the sum of ln(1 + exp(-z)).
    z = b[:, None] * u
    excess = np.maximum(z.min(axis=1) - 30, 0.0)  # So that the sum cannot underflow.
    total = batch.mean(logistic_parts(z - excess[:, None])[0])
    return b, excess + np.log(np.maximum(1 - batch.mean(batch.kinds["left"]), 0.1) / total)


def guess_for_shape(standard: Standard, k: Floats, free: tuple[int, ...]) -> Floats:
    """Match the median and spread of the standardised data, for each of these shapes."""
    lower, median, upper = standard.quantile(np.array([[-1.67], [0.0], [1.67]]), k)
    a = median if A in free else np.zeros(k.size)
    b = (upper - lower) / 2 if B in free else np.ones(k.size)
    return np.stack([a, b, k], axis=1)


def rescued(objective: Objective, theta: Floats, free: tuple[int, ...], units: Any) -> Floats:
    """Move each start that is impossible, or absurdly unlikely, to one that Newton can leave."""
    hopeless = HOPELESS * np.broadcast_to(units, theta.shape[0])
    best, value = theta.copy(), np.fmax(objective(theta)[0], -np.inf)
    for attempts in _ATTEMPTS if A in free or B in free else ():
        rows = np.flatnonzero(value < hopeless)
        if not rows.size:
            break
        owners, attempt = rows.repeat(attempts.size), np.tile(attempts, rows.size)
        trial = theta[owners]
        if B in free:  # A wider distribution covers more of the data.
            trial[:, B] /= 2.0**attempt
            if A in free:  # Unless its centre lies beyond a threshold.
                trial[:, A] /= np.where(attempt % 2, 1.0, 2.0**attempt)
        else:
            trial[:, A] += (-1) ** attempt * 2 ** (attempt / 2 - 2)
        tried = np.fmax(objective.take(owners)(trial)[0], -np.inf)
        top = tried.reshape(rows.size, -1).argmax(axis=1) + attempts.size * np.arange(rows.size)
        better = top[tried[top] > value[rows]]
        best[owners[better]], value[owners[better]] = trial[better], tried[better]
    return best
