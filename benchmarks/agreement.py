"""Whether the packages reach the same maximum."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .samples import Floats, Samples, loglik

#: How far below the highest log-likelihood a peer may stop: under 0.05 standard errors.
PEER_TOLERANCE = 1e-3
#: How far this package may, which leaves room only for rounding in a sum of a million terms.
OUR_TOLERANCE = 1e-6


def shortfalls(samples: Samples, estimates: Mapping[str, Floats]) -> dict[str, Floats]:
    """How far each call's log-likelihood lies below the highest, for each sample that it fitted.

    A call may have fitted only the first few samples. No answer is an infinite shortfall.
    """
    heights = {name: loglik(samples.first(len(rows)), rows) for name, rows in estimates.items()}
    best = np.full(len(samples), -np.inf)
    for found in heights.values():
        best[: found.size] = np.maximum(best[: found.size], found)
    with np.errstate(invalid="ignore"):
        return {
            name: np.where(np.isfinite(found), best[: found.size] - found, np.inf)
            for name, found in heights.items()
        }


def summarise(shortfall: Floats, ours: bool) -> dict[str, Any]:
    answered = shortfall[np.isfinite(shortfall)]
    return {
        "fits": shortfall.size,
        "unanswered": shortfall.size - answered.size,
        "short": int((answered > (OUR_TOLERANCE if ours else PEER_TOLERANCE)).sum()),
        "largest_shortfall": float(answered.max(initial=0.0)),
    }
