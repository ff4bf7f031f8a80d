"""Whether a measurement meets its target."""

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any


def faster(
    ours: Sequence[float], rivals: Mapping[str, Sequence[float]], target: float
) -> dict[str, Any]:
    """How many times faster we are than the fastest rival, given the times round by round.

    Each ratio is of two times from one round, so a slow spell of the machine falls on both.
    """
    if not rivals:
        return {"rival": None, "ratio": None, "target": target, "verdict": "not measured"}
    ratios = {
        name: [theirs / our for theirs, our in zip(times, ours, strict=True)]
        for name, times in rivals.items()
    }
    rival = min(ratios, key=lambda name: median(ratios[name]))
    ratio = median(ratios[rival])
    return {
        "rival": rival,
        "ratio": ratio,
        "lowest": min(ratios[rival]),
        "highest": max(ratios[rival]),
        "target": target,
        "verdict": "met" if ratio >= target else "missed",
    }


def at_most(what: str, value: float, limit: float, unit: str) -> dict[str, Any]:
    verdict = "met" if value <= limit else "missed"
    return {"what": what, "value": value, "limit": limit, "unit": unit, "verdict": verdict}
