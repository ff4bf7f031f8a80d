"""R's survival package, in one process that lives as long as the run and times itself."""

import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np

from .contender import Contender, Turn
from .samples import Samples


@contextmanager
def survival(rscript: str) -> Iterator[tuple[dict[str, str], list[Contender]]]:
    """The versions and the calls. Raises ``OSError`` if R or survival is not installed."""
    with tempfile.TemporaryDirectory() as folder:
        path, pipe = Path(folder, "numbers"), subprocess.PIPE
        command = [rscript, str(Path(__file__).with_name("survival.R")), str(path)]
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as process:
            versions = dict(zip(("R", "survival"), _reply(process), strict=True))
            yield (
                versions,
                [
                    Contender(
                        name, "survival", ("normal", "weibull"), partial(_run, process, path, name)
                    )
                    for name in ("survreg", "survreg.fit")
                ],
            )


def _run(
    process: subprocess.Popen[str], path: Path, call: str, samples: Samples, least: float
) -> Turn:
    count, n = samples.values.shape
    np.concatenate([samples.values, ~samples.censored]).tofile(path)
    print(call, samples.family, n, count, least, file=process.stdin, flush=True)
    seconds, *messages = _reply(process)
    return Turn(float(seconds), np.fromfile(path).reshape(count, 2), messages)


def _reply(process: subprocess.Popen[str]) -> list[str]:
    assert process.stdout
    if not (line := process.stdout.readline()):
        raise OSError("R stopped without an answer")
    return line.rstrip("\n").split("\t")
