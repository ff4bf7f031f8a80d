"""How each package answers samples that are awkward, or that have no estimate."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .agreement import PEER_TOLERANCE
from .contender import OURS, Contender, Turn
from .samples import TRUTH, Floats, Samples, draw, loglik

#: Each package's ordinary call, with its default settings.
CALLS = ("fit", "scipy.stats", "lifelines", "reliability", "surpyval", "survreg")


class Case(NamedTuple):
    name: str
    sample: Samples
    #: The estimates, or None where the likelihood has no maximum.
    right: Floats | None


@cache
def cases() -> list[Case]:
    weibull, normal = (draw(family, 100, 1, seed=1) for family in ("weibull", "normal"))
    shape_scale, mean_sd = _maximum(weibull), _maximum(normal)
    tied = _weibull(failures=[100] * 5, survivors=[120, 150, 200])

    def moved(sample: Samples, factor: float = 1, shift: float = 0) -> Samples:
        return replace(sample, values=sample.values * factor + shift)

    return [
        Case("Ordinary", weibull, shape_scale),
        Case("Times 10⁻⁸", moved(weibull, 1e-8), shape_scale * [1, 1e-8]),
        Case("Times 10⁸", moved(weibull, 1e8), shape_scale * [1, 1e8]),
        Case("Ordinary", normal, mean_sd),
        Case("Times 10⁻⁸", moved(normal, 1e-8), mean_sd * 1e-8),
        Case("Times 10⁸", moved(normal, 1e8), mean_sd * 1e8),
        Case("Plus 10⁶", moved(normal, shift=1e6), np.add(mean_sd, [1e6, 0])),
        Case("Tied failures, later survivors", tied, _maximum(tied)),
        Case("No failure", _weibull(failures=[], survivors=[40, 60, 80, 100, 120]), None),
        Case("Only failure is last", _weibull(failures=[120], survivors=[40, 60, 80, 100]), None),
    ]


def classify(case: Case, turn: Turn) -> str:
    """An error or a missing estimate is a refusal. A wrong number is warned of, or silent."""
    if np.isnan(turn.estimates).any():
        return "refusal"
    if case.right is not None:
        drop = loglik(case.sample, case.right[None]) - loglik(case.sample, turn.estimates)
        if abs(drop[0]) <= PEER_TOLERANCE:
            return "right"
    return "warning" if turn.messages else "silently wrong"


def measure(contenders: Sequence[Contender]) -> dict[str, Any]:
    rows, failures = [], []
    for case in cases():
        family, exists, answers = case.sample.family, case.right is not None, {}
        for contender in contenders:
            if contender.name in CALLS and family in contender.families:
                answers[contender.package] = _answer(case, contender.run(case.sample, 0))
        right = None if case.right is None else case.right.tolist()
        rows.append({"name": case.name, "family": family, "right": right, "answers": answers})
        if (outcome := answers[OURS]["outcome"]) != ("right" if exists else "refusal"):
            failures.append(f"the outcome of fit on {case.name!r} ({family}) is {outcome!r}")
    return {"cases": rows, "failures": failures}


def _answer(case: Case, turn: Turn) -> dict[str, Any]:
    return {
        "outcome": classify(case, turn),
        "estimates": [x if np.isfinite(x) else None for x in turn.estimates[0].tolist()],
        "message": textwrap.shorten(turn.messages[0], 100) if turn.messages else None,
    }


def _weibull(failures: ArrayLike, survivors: ArrayLike) -> Samples:
    values = np.concatenate([failures, survivors], dtype=float)
    return Samples("weibull", values[None], np.arange(values.size)[None] >= np.size(failures))


def _maximum(sample: Samples) -> Floats:
    """By a search that owes nothing to any package's fitting, on data of a comfortable size."""
    found = optimize.minimize(
        lambda logs: -loglik(sample, np.exp(logs)[None])[0],
        np.log(list(TRUTH[sample.family].values())),
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-10},
    )
    if not found.success:
        raise RuntimeError(f"the reference fit failed: {found.message}")
    return np.exp(found.x)
