"""A ``scipy.stats`` distribution for the families that SciPy does not have."""

from typing import Any

import numpy as np
from scipy import special, stats

from .._arrays import Floats
from .quantities import Frame
from .standard import Standard


class StandardisedDistribution(stats.rv_continuous):
    """The distribution of x, when ``frame.standardise(x)`` has a standard distribution."""

    def __init__(self, standard: Standard, k: Any, frame: Frame, **options: Any) -> None:
        self._standard, self._k, self._frame = standard, k, frame
        super().__init__(**options)

    @classmethod
    def of(cls, name: str, standard: Standard, k: Any, frame: Frame) -> Any:
        low, high = (0.0 if frame.log else -np.inf), np.inf
        if standard.has_threshold and k[0]:
            with np.errstate(all="ignore"):
                edge = frame.restore(-2 / k)[0]  # Only log-Pearson III comes here.
            low, high = (edge, high) if k[0] > 0 else (low, edge)
        return cls(standard, k, frame, name=name, a=low, b=high, momtype=1)()

    def _updated_ctor_param(self) -> dict[str, Any]:
        # SciPy freezes a distribution by building it again from these.
        own = {"standard": self._standard, "k": self._k, "frame": self._frame}
        return super()._updated_ctor_param() | own

    def _evaluate(self, function: Any, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return function(self._frame.standardise(x), self._k)[0].reshape(np.shape(x))

    def _at_log_odds(self, log_odds: Floats) -> Floats:
        with np.errstate(all="ignore"):
            z = self._standard.quantile(np.atleast_1d(log_odds), self._k)
            return self._frame.restore(z).reshape(np.shape(log_odds))

    def _logpdf(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            stretch = np.log(self._frame.spread[0]) + (np.log(x) if self._frame.log else 0.0)
            return np.where(
                np.isinf(stretch), -np.inf, self._evaluate(self._standard.log_pdf, x) - stretch
            )

    def _logcdf(self, x: Floats) -> Floats:
        return self._evaluate(self._standard.log_cdf, x)

    def _logsf(self, x: Floats) -> Floats:
        return self._evaluate(self._standard.log_sf, x)

    def _pdf(self, x: Floats) -> Floats:
        return np.exp(self._logpdf(x))

    def _cdf(self, x: Floats) -> Floats:
        return np.exp(self._logcdf(x))

    def _sf(self, x: Floats) -> Floats:
        return np.exp(self._logsf(x))

    def _ppf(self, p: Floats) -> Floats:
        return self._at_log_odds(special.logit(p))

    def _isf(self, p: Floats) -> Floats:
        return self._at_log_odds(-special.logit(p))
