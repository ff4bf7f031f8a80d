"""Where the solver starts."""

from typing import Any

import numpy as np

from .._arrays import Floats
from .._families.quantities import A, B, K
from .._families.standard import Shaped, SmallestExtreme, Standard
from .batch import Batch
from .newton import Objective

#: A log-likelihood this low, for each unit, is too far from any maximum for Newton's method.
HOPELESS = -1e3
# Ever larger moves away from such a point, tried a few at a time.
_ATTEMPTS = np.split(np.arange(1, 40), [1, 3, 9, 19, 29])


def first_guess(batch: Batch) -> Floats:
    """Match the moments of the standardised data, and allow roughly for censoring."""
    family, standard = batch.family, batch.family.standard
    theta = np.empty((batch.units.size, family.identity.size))
    theta[:] = family.identity
    if B not in family.free:
        if K in family.free:  # The logarithm of a gamma variable has about this deviation.
            theta[:, K] = -np.log(np.minimum(batch.deviation**2, batch.deviation))[:, 0]
        return theta

    (mean, deviation), (floor, ceiling), (low, high) = (
        standard.moments,
        standard.gentle,
        batch.extent,
    )
    if A not in family.free:
        theta[:, B] = deviation
        # Burr III: given alpha, beta is the reciprocal of the mean of ln(1 + exp(-z)).
        logs = SmallestExtreme().quantile(
            -deviation * np.clip(batch.u, low[:, None], high[:, None]), None
        )
        largest = logs.max(axis=1)
        theta[:, K] = -largest - np.log(batch.mean(np.exp(logs - largest[:, None])))
        return theta

    # Right-censored values fall short of the lives they stand for, and left-censored ones beyond.
    excess = batch.mean(np.subtract(batch.kinds["left"], batch.kinds["right"], dtype=float))
    theta[:, A] = mean + 0.9 * deviation * excess
    theta[:, B] = 1 / np.maximum(
        np.maximum(low / (floor - mean), high / (ceiling - mean)), 1 / deviation
    )
    if isinstance(standard, Shaped):
        theta[:, K] = standard.first_shape
    return theta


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
        else:
            trial[:, A] += (-1) ** attempt * 2 ** (attempt / 2 - 2)
        tried = np.fmax(objective.take(owners)(trial)[0], -np.inf)
        top = tried.reshape(rows.size, -1).argmax(axis=1) + attempts.size * np.arange(rows.size)
        better = top[tried[top] > value[rows]]
        best[owners[better]], value[owners[better]] = trial[better], tried[better]
    return best
