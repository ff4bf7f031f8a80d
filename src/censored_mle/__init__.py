"""Maximum likelihood from censored samples."""

from ._errors import InputError, NoEstimateError
from ._families import FAMILIES, location_scale_family
from ._inference.fit import Fit, fit, loglik
from ._inference.many import Fits, fit_many
from ._reading import read_sample
from ._sample import Sample

__all__ = [
    "FAMILIES",
    "Fit",
    "Fits",
    "InputError",
    "NoEstimateError",
    "Sample",
    "fit",
    "fit_many",
    "location_scale_family",
    "loglik",
    "read_sample",
]
