"""The profile likelihood (8) and the fixed-point iteration (9).

``x`` holds the observed values in rising order along its last axis, and ``r`` more lie below
the first. ``alpha`` broadcasts against the other axes.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays import Floats


def beta_given(alpha: ArrayLike, x: Floats, r: int) -> Floats:
    """(7): the best beta for this alpha."""
    return x.shape[-1] / _weighted_sum(-special.log_expit(_standardised(alpha, x)), r)


def profile_loglik(alpha: ArrayLike, x: Floats, r: int) -> Floats:
    """(8), with the constant that it drops, so that it is the log-likelihood at (7)."""
    d, z = x.shape[-1], _standardised(alpha, x)
    rest = (special.log_expit(-z) - np.log(x)).sum(axis=-1)
    return d * np.log(np.asarray(alpha) * beta_given(alpha, x, r)) - d + rest


def fixed_point_map(alpha: ArrayLike, x: Floats, r: int) -> Floats:
    """(9), which the paper calls g."""
    y, z = np.log(x), _standardised(alpha, x)
    pull = beta_given(alpha, x, r) * _weighted_sum(special.expit(-z) * y, r)
    return x.shape[-1] / ((special.expit(z) * y).sum(axis=-1) - pull)


def iterates(start: ArrayLike, x: Floats, r: int, steps: int) -> Floats:
    """The start and each step of (9), along the first axis. NaN follows a negative alpha."""
    path = [np.broadcast_to(np.asarray(start, dtype=float), x.shape[:-1])]
    with np.errstate(all="ignore"):
        for _ in range(steps):
            path.append(fixed_point_map(np.where(path[-1] > 0, path[-1], np.nan), x, r))
    return np.array(path)


def _standardised(alpha: ArrayLike, x: Floats) -> Floats:
    return np.asarray(alpha, dtype=float)[..., None] * np.log(x)


def _weighted_sum(terms: Floats, r: int) -> Floats:
    """The first observed value also stands for the r censored ones."""
    return r * terms[..., 0] + terms.sum(axis=-1)
