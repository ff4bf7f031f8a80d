import matplotlib as mpl
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure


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
