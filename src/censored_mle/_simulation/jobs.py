"""Spreading replications over workers, with results that do not depend on how many there are."""

from collections.abc import Callable

import numpy as np

from .._arrays import Floats, Seed, as_generator, as_whole

# Observations in one job. The split depends on this alone, never on the number of workers.
_JOB_SIZE = 200_000


def replicate(
    job: Callable[[int, np.random.Generator], Floats],
    replications: int,
    size: int,
    seed: Seed,
    workers: int | None,
    progress: bool,
) -> Floats:
    """Stack the rows of ``job(count, generator)`` over jobs that make up the replications."""
    from joblib import Parallel, delayed
    from tqdm import tqdm

    if workers not in (None, -1):
        workers = as_whole(workers, "workers", least=1)
    step = max(1, _JOB_SIZE // size)
    counts = [min(step, replications - first) for first in range(0, replications, step)]
    generators = as_generator(seed).spawn(len(counts))
    calls = (delayed(job)(*task) for task in zip(counts, generators, strict=True))
    parts = []
    with tqdm(
        total=replications, unit=" samples", delay=3, leave=False, disable=not progress
    ) as bar:
        for part in Parallel(n_jobs=workers, return_as="generator")(calls):
            parts.append(part)
            bar.update(len(part))
    return np.concatenate(parts)
