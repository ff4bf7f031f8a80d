"""How the time and memory of one fit grow when the sample is ten times as large."""

import json
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from .processes import cost
from .samples import TRUTH, draw
from .targets import at_most

_FIGURES = ("seconds", "peak_megabytes", "added_megabytes")


def measure(quick: bool) -> dict[str, Any]:
    small, rounds = (100_000, 1) if quick else (1_000_000, 5)
    rows, limits, failures = [], [], []
    for family, label in (("normal", "Normal"), ("weibull", "Weibull")):
        runs = _fits(family, (small, 10 * small), rounds)
        for n, found in runs.items():
            medians = {key: median(run[key] for run in found) for key in _FIGURES}
            rows.append({"family": family, "n": n, **medians})
            if not all(_near_the_truth(family, run) for run in found):
                failures.append(f"the {family} fit of {n} is over five standard errors out")
        few, many = rows[-2:]
        time, memory = (many[key] / few[key] for key in ("seconds", "added_megabytes"))
        limits += [
            at_most(f"{label}: growth in time", time, 12, "times"),
            at_most(f"{label}: growth in memory", memory, 12, "times"),
            at_most(f"{label}: peak memory", many["peak_megabytes"], 2000, "MB"),
        ]
    return {"rounds": rounds, "fits": rows, "limits": limits, "failures": failures}


def _fits(family: str, sizes: tuple[int, int], rounds: int) -> dict[int, list[dict[str, Any]]]:
    runs: dict[int, list[dict[str, Any]]] = {n: [] for n in sizes}
    with tempfile.TemporaryDirectory() as folder:
        # Drawn here, so that the memory which drawing takes is not counted.
        paths = {n: Path(folder, f"{n}.npz") for n in sizes}
        for n, path in paths.items():
            sample = draw(family, n, 1, seed=1)
            np.savez(path, values=sample.values[0], censored=sample.censored[0])
        for n in sizes * rounds:
            done = cost(sys.executable, "-m", "benchmarks.large_fit", family, paths[n])
            runs[n].append(json.loads(done.output))
    return runs


def _near_the_truth(family: str, run: dict[str, Any]) -> bool:
    truth = TRUTH[family]
    return all(abs(run["params"][name] - truth[name]) < 5 * run["se"][name] for name in truth)
