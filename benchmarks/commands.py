"""What the ``censored-mle`` command costs, from its start to its exit."""

import sys
import sysconfig
from pathlib import Path
from statistics import median
from typing import Any

from .processes import cost
from .targets import at_most

COMMAND = Path(sysconfig.get_path("scripts"), "censored-mle")
SMALL_FILE = "data/samples/cfrp-fatigue.csv"


def startup(quick: bool) -> dict[str, Any]:
    """A whole run on a small file, against merely importing SciPy's distributions."""
    rounds, yardstick = 2 if quick else 7, 'python -c "import scipy.stats"'
    fits = {
        "censored-mle fit FILE --family weibull": ("One family", ["--family", "weibull"]),
        "censored-mle fit FILE": ("All suitable families", []),
    }
    commands: dict[str, list[str | Path]] = {
        yardstick: [sys.executable, "-c", "import scipy.stats"],
        **{name: [COMMAND, "fit", SMALL_FILE, *options] for name, (_, options) in fits.items()},
    }
    times: dict[str, list[float]] = {name: [] for name in commands}
    for command in commands.values():
        cost(*command)  # To compile the modules and fill the file cache.
    for _ in range(rounds):
        for name, command in commands.items():
            times[name].append(cost(*command).elapsed)
    limits = []
    for name, (label, _) in fits.items():
        ratio = median(a / b for a, b in zip(times[name], times[yardstick], strict=True))
        limits.append(at_most(f"{label}, against the import", ratio, 1, "times"))
    seconds = {name: median(found) for name, found in times.items()}
    return {"rounds": rounds, "seconds": seconds, "limits": limits}


def verify(quick: bool) -> dict[str, Any]:
    """One run over all five papers, or over one in a quick run."""
    done = cost(COMMAND, "verify", *(["location-scale"] if quick else []))
    return {
        "seconds": {"elapsed": done.elapsed, "processor": done.processor},
        "limits": [
            at_most("Elapsed time", done.elapsed, 60, "s"),
            at_most("Peak memory", done.megabytes, 1000, "MB"),
        ],
    }
