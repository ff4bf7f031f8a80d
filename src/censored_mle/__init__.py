"""Maximum likelihood from censored samples."""

from ._errors import InputError, NoEstimateError
from ._sample import Sample

__all__ = ["InputError", "NoEstimateError", "Sample"]
