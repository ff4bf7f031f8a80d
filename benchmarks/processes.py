"""The time and peak memory of a command, in a process of its own.

A child inherits its parent's peak memory as its own starting figure. So the large benchmark
process runs this file as a small one, which starts the command and measures it.
"""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    elapsed: float
    processor: float
    megabytes: float
    output: str


def cost(*command: str | Path) -> Cost:
    """Raises ``RuntimeError`` if the command fails, since a crash may be quick too."""
    done = subprocess.run(
        [sys.executable, "-I", __file__, *command],
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[1],
    )
    if done.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return Cost(*json.loads(done.stdout))


def peak_megabytes(who: int = resource.RUSAGE_SELF) -> float:
    return resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def _launch(command: list[str]) -> None:
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True)
    elapsed, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = peak_megabytes(resource.RUSAGE_CHILDREN)
    print(json.dumps(Cost(elapsed, used.ru_utime + used.ru_stime, peak, done.stdout)))


if __name__ == "__main__":
    _launch(sys.argv[1:])
