"""Families of distributions: a standard distribution, and names for its parameters."""

from .catalogue import FAMILIES, as_family
from .custom import location_scale_family
from .family import Family

__all__ = ["FAMILIES", "Family", "as_family", "location_scale_family"]
