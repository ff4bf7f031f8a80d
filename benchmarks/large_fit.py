"""One fit of a stored sample, which scaling.py runs in a fresh process."""

import json
import sys
import time

import numpy as np

import censored_mle as cm

from .processes import peak_megabytes


def main(family: str, path: str) -> None:
    cm.fit(cm.Sample.right_censored([1, 2, 3, 4], [0, 0, 1, 0]), family)  # To warm up.
    before = peak_megabytes()
    with np.load(path) as stored:
        values, censored = stored["values"], stored["censored"]
    start = time.process_time()
    fit = cm.fit(cm.Sample.right_censored(values, censored), family)
    found = {"params": fit.params, "se": fit.se, "seconds": time.process_time() - start}
    peak = peak_megabytes()
    print(json.dumps({**found, "peak_megabytes": peak, "added_megabytes": peak - before}))


if __name__ == "__main__":
    main(*sys.argv[1:])
