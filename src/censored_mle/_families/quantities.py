"""Quantities of a distribution, as functions of the coordinates that the solver works in.

Data x are standardised to u by a `Frame`, and ``z = a + b u`` has the family's standard
distribution with shape k. The solver sees ``theta = (a, b)`` or ``(a, b, k)``.

Each quantity has a *working* value, which is free of the units and may take any sign. It can
solve for one coordinate to hold that value fixed, which is all a profile likelihood needs.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .._arrays import Floats
from .burr import LogBurr
from .standard import Standard

A, B, K = range(3)


class Frame(NamedTuple):
    """``u = (x - origin) / spread``, or ``ln(x / origin) / spread``, for each sample."""

    origin: Any
    spread: Any
    log: bool

    def distance(self, x: Any) -> Any:
        return np.log(x / self.origin) if self.log else x - self.origin

    def standardise(self, x: Any) -> Any:
        return self.distance(x) / self.spread

    def restore(self, u: Any) -> Any:
        return self.origin * np.exp(self.spread * u) if self.log else self.origin + self.spread * u

    def take(self, index: Any) -> "Frame":
        return Frame(self.origin[index], self.spread[index], self.log)


def shape_of(theta: Floats) -> Any:
    """k, or None in a family without a shape."""
    return theta[..., K] if theta.shape[-1] > K else None


class Quantity(ABC):
    #: The coordinate that `solve` gives.
    coordinate = A

    @property
    def alone(self) -> "Quantity":
        """The same quantity, in the best form for holding it alone in a family with a shape."""
        return self

    @abstractmethod
    def working(self, theta: Floats) -> Floats:
        """The working value at theta."""

    @abstractmethod
    def solve(self, theta: Floats, working: Any) -> Floats:
        """The value of `coordinate` that gives this working value, the others being fixed."""

    def natural(self, working: Any, frame: Frame) -> Any:
        """The value in the user's units. It rises with the working value."""
        return frame.restore(working)


def pinned(theta: Floats, pins: Iterable[tuple[Quantity, Any]]) -> Floats:
    """A copy of theta in which each quantity takes its working value."""
    theta = theta.copy()
    # A location depends on the scale, and a scale may depend on the shape.
    for quantity, working in sorted(pins, key=lambda pin: -pin[0].coordinate):
        theta[..., quantity.coordinate] = quantity.solve(theta, working)
    return theta


@dataclass(frozen=True)
class Parameter(Quantity):
    name: str

    @abstractmethod
    def from_natural(self, value: Any, frame: Frame) -> Any:
        """The inverse of `natural`. It is not finite for a value outside the parameter's range."""

    @abstractmethod
    def slopes(self, point: Any, working: Any) -> tuple[Any, Any, Any]:
        """The derivatives of the working value in a, b and k, which are the entries of `point`."""

    @abstractmethod
    def rate(self, value: Any, frame: Frame) -> Any:
        """The derivative of `natural`, where it takes this value."""


@dataclass(frozen=True)
class Location(Parameter):
    """The point at which z equals ``offset(k)``; if ``of_log``, that point's logarithm."""

    offset: Callable[[Floats], Floats] | None = None
    of_log: bool = False

    def working(self, theta: Floats) -> Floats:
        return (self._z(theta) - theta[..., A]) / theta[..., B]

    def solve(self, theta: Floats, working: Any) -> Floats:
        return self._z(theta) - theta[..., B] * working

    def natural(self, working: Any, frame: Frame) -> Any:
        return self._frame(frame).restore(working)

    def from_natural(self, value: Any, frame: Frame) -> Any:
        return self._frame(frame).standardise(value)

    def slopes(self, point: Any, working: Any) -> tuple[Any, Any, Any]:
        # A complex step differentiates to full precision.
        by_k = self.offset(point[K] + 1e-30j).imag * 1e30 if self.offset else 0.0
        return -1 / point[B], -working / point[B], by_k / point[B]

    def rate(self, value: Any, frame: Frame) -> Any:
        return frame.spread * value if frame.log and not self.of_log else frame.spread

    def _z(self, theta: Floats) -> Any:
        return self.offset(theta[..., K]) if self.offset else 0.0

    def _frame(self, frame: Frame) -> Frame:
        return Frame(np.log(frame.origin), frame.spread, False) if self.of_log else frame


@dataclass(frozen=True)
class Threshold(Location):
    """A location below all the data."""

    @property
    def alone(self) -> Quantity:
        return _ThresholdByScale(self.name, self.offset)


@dataclass(frozen=True)
class _ThresholdByScale(Location):
    """Solving for a would leave b and k in a curved valley, narrower as the threshold recedes."""

    coordinate = B

    def solve(self, theta: Floats, working: Any) -> Floats:
        return (self._z(theta) - theta[..., A]) / working


@dataclass(frozen=True)
class Scale(Parameter):
    """The scale of z, times ``exp(k)`` if ``with_shape``, raised to ``power``."""

    power: int = 1
    with_shape: bool = False
    coordinate = B

    def working(self, theta: Floats) -> Floats:
        return self.power * (self._log_factor(theta) - np.log(theta[..., B]))

    def solve(self, theta: Floats, working: Any) -> Floats:
        return np.exp(self._log_factor(theta) - self.power * working)

    def natural(self, working: Any, frame: Frame) -> Any:
        return frame.spread**self.power * np.exp(working)

    def from_natural(self, value: Any, frame: Frame) -> Any:
        return np.log(value / frame.spread**self.power)

    def slopes(self, point: Any, working: Any) -> tuple[Any, Any, Any]:
        return 0.0, -self.power / point[B], self.power * self.with_shape

    def rate(self, value: Any, frame: Frame) -> Any:
        return value

    def _log_factor(self, theta: Floats) -> Any:
        return theta[..., K] if self.with_shape else 0.0


@dataclass(frozen=True)
class Shape(Parameter):
    """``exp(k)`` if the parameter is ``positive``, and otherwise k itself."""

    positive: bool = True
    coordinate = K

    def working(self, theta: Floats) -> Floats:
        return theta[..., K]

    def solve(self, theta: Floats, working: Any) -> Floats:
        return working

    def natural(self, working: Any, frame: Frame) -> Any:
        return np.exp(working) if self.positive else working

    def from_natural(self, value: Any, frame: Frame) -> Any:
        return np.log(value) if self.positive else value

    def slopes(self, point: Any, working: Any) -> tuple[Any, Any, Any]:
        return 0.0, 0.0, 1.0

    def rate(self, value: Any, frame: Frame) -> Any:
        return value if self.positive else 1.0


@dataclass(frozen=True)
class _PointOnCurve(Quantity):
    """A quantity fixed by making the distribution function pass through one point."""

    standard: Standard
    #: False for the unscaled Burr III, in which a is zero and the shape must give way instead.
    has_location: bool

    @property
    def coordinate(self) -> int:  # type: ignore[override]
        return A if self.has_location else K

    def _through(self, theta: Floats, u: Any, log_odds: Any) -> Floats:
        if self.has_location:
            return self.standard.quantile(np.asarray(log_odds), shape_of(theta)) - theta[..., B] * u
        assert isinstance(self.standard, LogBurr)
        return self.standard.shape_at(np.asarray(log_odds), theta[..., B] * u)


@dataclass(frozen=True)
class Quantile(_PointOnCurve):
    log_odds: float

    def working(self, theta: Floats) -> Floats:
        z = self.standard.quantile(np.asarray(self.log_odds), shape_of(theta))
        return (z - theta[..., A]) / theta[..., B]

    def solve(self, theta: Floats, working: Any) -> Floats:
        return self._through(theta, working, self.log_odds)


@dataclass(frozen=True)
class Survival(_PointOnCurve):
    """The probability of exceeding the standardised value ``u``. It works in log-odds."""

    u: float

    def working(self, theta: Floats) -> Floats:
        return -self.standard.log_odds(theta[..., A] + theta[..., B] * self.u, shape_of(theta))

    def solve(self, theta: Floats, working: Any) -> Floats:
        return self._through(theta, self.u, -working)

    def natural(self, working: Any, frame: Frame) -> Any:
        return special.expit(working)
