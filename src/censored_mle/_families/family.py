"""A family: a standard distribution, and the parameters that users know it by."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from .._arrays import Floats, as_floats, as_number, entries
from .._errors import InputError
from .quantities import A, B, Frame, Location, Parameter, Quantile, Survival, pinned, shape_of
from .standard import Shaped, Standard


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    name: str
    standard: Standard
    parameters: tuple[Parameter, ...]
    #: Whether it is the logarithm of the data that has a location and a scale.
    log: bool = False
    #: SciPy's name for the distribution, and its keyword for each parameter in turn.
    scipy: tuple[str, ...] = field(default=())

    def __repr__(self) -> str:
        return f"<family {self.name}: {', '.join(self.names)}>"

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    @cached_property
    def free(self) -> tuple[int, ...]:
        """The coordinates of theta that vary. Any other stays at a = 0 or b = 1."""
        return tuple(sorted(parameter.coordinate for parameter in self.parameters))

    @cached_property
    def identity(self) -> Floats:
        """The theta that makes z equal to u."""
        return np.array([0.0, 1.0, 0.0] if isinstance(self.standard, Shaped) else [0.0, 1.0])

    @property
    def shaped(self) -> Shaped:
        """The standard distribution of a family that is known to have a shape."""
        assert isinstance(self.standard, Shaped)
        return self.standard

    def quantile(self, log_odds: float) -> Quantile:
        return Quantile(self.standard, A in self.free, log_odds)

    def survival(self, u: float) -> Survival:
        return Survival(self.standard, A in self.free, u)

    def parameter(self, name: str) -> Parameter:
        if name not in self.names:
            raise InputError(f"{self.name} has no parameter {name!r}, only {', '.join(self.names)}")
        return self.parameters[self.names.index(name)]

    def natural(self, theta: Floats, frame: Frame) -> tuple[Floats, Floats, Floats]:
        """The parameters of each sample, and their Jacobian in the free coordinates.

        The Jacobian comes as two factors: a rate for each row, which carries the units, and slopes.
        """
        table = np.empty((len(theta), len(self.names), 2 + len(self.free)))
        cells, point = entries(table), entries(theta)
        frame = Frame(entries(frame.origin), entries(frame.spread), frame.log)
        for row, parameter in enumerate(self.parameters):
            working = parameter.working(point.T)
            cells[row, 0] = value = parameter.natural(working, frame)
            cells[row, 1], slopes = parameter.rate(value, frame), parameter.slopes(point, working)
            for column, coordinate in enumerate(self.free, 2):
                cells[row, column] = slopes[coordinate]
        return table[..., 0], table[..., 1], table[..., 2:]

    def working_value(self, name: str, value: Any, frame: Frame) -> Floats:
        """Check values of one parameter, and put them on its working scale."""
        values = as_floats(value, name)
        with np.errstate(all="ignore"):
            working = self.parameter(name).from_natural(values, frame)
        if not np.isfinite(working).all():
            bad = np.broadcast_to(values, working.shape)[~np.isfinite(working)][0]
            needs = "positive" if np.isfinite(bad) else "finite"
            raise InputError(f"the {name} of {self.name} must be {needs}, not {bad}")
        return working

    def coordinates(self, params: Mapping[str, Any], frame: Frame) -> Floats:
        """theta for the named parameters, which broadcast against one another."""
        if set(params) != set(self.names):
            given = ", ".join(map(str, params)) or "nothing"
            raise InputError(f"{self.name} needs {', '.join(self.names)}, but was given {given}")
        workings = [self.working_value(name, params[name], frame) for name in self.names]
        try:
            shape = np.broadcast_shapes(*(working.shape for working in workings))
        except ValueError as error:
            raise InputError(f"the parameters' shapes do not agree: {error}") from None
        theta = np.broadcast_to(self.identity, (*shape, self.identity.size))
        return pinned(theta, zip(self.parameters, workings, strict=True))

    def placed(self, params: Mapping[str, float]) -> tuple[Floats, Frame]:
        """One member of the family: the frame in which u is z, and theta in that frame."""
        if not isinstance(params, Mapping):
            raise InputError(f"give the parameters as a dict with keys {', '.join(self.names)}")
        numbers = {name: as_number(value, name) for name, value in params.items()}
        frame = Frame(np.ones(1) if self.log else np.zeros(1), np.ones(1), self.log)
        theta = self.coordinates(numbers, frame)
        frame = Frame(frame.restore(-theta[:, A] / theta[:, B]), 1 / theta[:, B], self.log)
        theta[:, :2] = 0.0, 1.0
        return theta, frame

    def frozen(self, params: Mapping[str, float]) -> Any:
        """One member of the family as a frozen ``scipy.stats`` distribution."""
        from scipy import stats

        from .frozen import StandardisedDistribution

        if not self.scipy:
            theta, frame = self.placed(params)
            return StandardisedDistribution.of(self.name, self.standard, shape_of(theta), frame)
        keywords = {
            keyword: np.exp(params[p.name])
            if isinstance(p, Location) and p.of_log
            else params[p.name]
            for keyword, p in zip(self.scipy[1:], self.parameters, strict=True)
        }
        return getattr(stats, self.scipy[0])(**keywords)
