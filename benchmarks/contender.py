"""One way of fitting samples, and how a Python one is timed."""

import contextlib
import io
import re
import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .samples import TRUTH, Floats, Samples

OURS = "censored-mle"


class Turn(NamedTuple):
    """What came of fitting some samples."""

    #: Processor time for one sample.
    seconds: float
    #: A row for each sample; NaN where there was no answer.
    estimates: Floats
    #: The errors and warnings, in any form.
    messages: Sequence[str] = ()


@dataclass(frozen=True)
class Contender:
    """A call of some package. ``run(samples, least)`` repeats it for at least that many seconds."""

    name: str
    package: str
    families: tuple[str, ...]
    run: Callable[[Samples, float], Turn]
    standard_errors: bool = True


def one_by_one(fit: Callable[..., Iterable[float]]) -> Callable[[Samples, float], Turn]:
    """Make a ``run`` from ``fit(family, values, censored)``, which returns the estimates."""

    def run(samples: Samples, least: float) -> Turn:
        rows = list(zip(samples.values, samples.censored, strict=True))
        missing, errors = [np.nan] * len(TRUTH[samples.family]), []

        def attempt(values: Floats, censored: Floats) -> list[float]:
            try:
                return list(fit(samples.family, values, censored))
            except Exception as error:  # A peer may refuse in any way it likes.
                errors.append(f"{type(error).__name__}: {error}")
                return missing

        turn = timed(lambda: [attempt(*row) for row in rows], len(rows), least)
        return turn._replace(messages=[*errors, *turn.messages])

    return run


def timed(
    fit_all: Callable[[], Sequence[Sequence[float]] | Floats], count: int, least: float
) -> Turn:
    """Time a call that fits ``count`` samples, and keep whatever it warns of or prints."""
    with warnings.catch_warnings(record=True) as warned, io.StringIO() as printed:
        warnings.simplefilter("default")
        for about_the_code in (DeprecationWarning, FutureWarning):
            warnings.simplefilter("ignore", about_the_code)
        with contextlib.redirect_stdout(printed):
            start, passes = time.process_time(), 1
            estimates = fit_all()
            while (seconds := time.process_time() - start) < least:
                fit_all()
                passes += 1
        lines = re.sub(r"\x1b\[\d+m", "", printed.getvalue()).splitlines()  # Without colours.
    messages = [*filter(None, lines), *(str(warning.message) for warning in warned)]
    return Turn(seconds / (passes * count), np.array(estimates, dtype=float), messages)
