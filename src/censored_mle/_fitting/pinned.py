"""The likelihood with some quantities held fixed."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Floats
from .._families.quantities import B, Quantity, pinned
from .likelihood import Derivatives, Likelihood
from .newton import magnitude

Pins = list[tuple[Quantity, Floats]]


class Pinned(NamedTuple):
    """An objective in which each pinned coordinate follows from the others.

    The derivatives of the likelihood are analytic. Those of the pins, which may hold a quantile
    function, are differences; their error moves the maximum's height only in the second order.
    """

    likelihood: Likelihood
    #: Quantities, each with a working value for every row.
    pins: Pins

    def __call__(self, theta: Floats) -> Derivatives:
        pins = [(quantity, working[:, None]) for quantity, working in self.pins]
        point, slopes, bends = differences(lambda near: pinned(near, pins), theta)
        value, gradient, hessian = self.likelihood(point)
        hessian = slopes @ hessian @ slopes.transpose(0, 2, 1) + np.vecdot(
            bends, gradient[:, None, None]
        )
        return (
            np.where(point[:, B] > 0, value, -np.inf),
            np.vecdot(slopes, gradient[:, None]),
            hessian,
        )

    def take(self, rows: Any) -> "Pinned":
        pins = [(quantity, working[rows]) for quantity, working in self.pins]
        return Pinned(self.likelihood.take(rows), pins)

    def free(self, coordinates: tuple[int, ...]) -> tuple[int, ...]:
        """Those of the coordinates that no pin determines."""
        held = {quantity.coordinate for quantity, _ in self.pins}
        return tuple(c for c in coordinates if c not in held)


def differences(function: Callable[[Floats], Floats], theta: Floats) -> Derivatives:
    """A vector function at each row of theta, with its central first and second differences."""
    rows, size = theta.shape
    step = 3e-5 * magnitude(theta)
    values = function(theta[:, None] + _stencil(size) * step[:, None])
    singles = values[:, 1 : 1 + 2 * size].reshape(rows, 2, size, -1)
    pairs = values[:, 1 + 2 * size :].reshape(rows, 4, size, size, -1)
    first = (singles[:, 0] - singles[:, 1]) / (2 * step[..., None])
    second = (pairs[:, 0] - pairs[:, 1]) - (pairs[:, 2] - pairs[:, 3])
    return values[:, 0], first, second / (2 * step[:, :, None, None]) / (2 * step[:, None, :, None])


@cache
def _stencil(size: int) -> Floats:
    eye = np.eye(size)
    pairs = [(i * eye[:, None] + j * eye).reshape(-1, size) for i in (1, -1) for j in (1, -1)]
    return np.concatenate([np.zeros((1, size)), eye, -eye, *pairs])
