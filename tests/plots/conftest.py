import matplotlib as mpl
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import censored_mle as cm


@pytest.fixture(autouse=True)
def _isolated_matplotlib():
    pyplot.switch_backend("agg")
    with mpl.rc_context():
        yield
    pyplot.close("all")


@pytest.fixture
def ax():
    return Figure(layout="constrained").subplots()


@pytest.fixture
def drawn():
    """The (x, y) points of the one line on the axes with a given id."""

    def points(ax, gid):
        (line,) = [line for line in ax.lines if line.get_gid() == gid]
        return line.get_xydata().T

    return points


@pytest.fixture(scope="session")
def life():
    """Five failures and five survivors, with 582.25 hours on test in all."""
    return cm.Sample.multistage([12.5, 31, 47.25, 58, 73.5], [40, 80, 120], [2, 2, 1])


@pytest.fixture(scope="session")
def vague():
    """Two inspections that cannot rule out an endless spread."""
    return cm.Sample([-np.inf, 1, -np.inf, 2], [1, np.inf, 2, np.inf], [2, 3, 3, 2])
