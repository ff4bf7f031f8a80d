"""The project's data files: real samples, and the results that the papers print."""

import csv
from pathlib import Path

import numpy as np

from ._errors import InputError
from ._sample import Sample, as_sample

#: A printed result's table, row and column.
Cell = tuple[str, str, str]


def data_folder() -> Path:
    """A wheel carries the data inside the package; a checkout keeps them at its root."""
    package = Path(__file__).parent
    return package / "data" if (package / "data").is_dir() else package.parents[1] / "data"


def example(name: str) -> Sample:
    """One of the book's real samples: ``"cfrp-fatigue"`` or ``"carbon-fibres-10mm"``."""
    files = {path.stem: path for path in sorted((data_folder() / "samples").glob("*.csv"))}
    if name not in files:
        raise InputError(f"there is no example {name!r}; choose from {', '.join(files)}")
    table = np.genfromtxt(files[name], delimiter=",", skip_header=1)
    return as_sample(table) if table.ndim == 1 else Sample(*table.T)


def printed_results(paper: str) -> dict[Cell, str]:
    """A paper's results as text, which keeps the digits that were printed."""
    with (data_folder() / "printed" / f"{paper}.csv").open(encoding="utf-8", newline="") as file:
        return {(r["table"], r["row"], r["column"]): r["printed"] for r in csv.DictReader(file)}
