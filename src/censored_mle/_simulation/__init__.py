"""Repeated sampling: simulation studies and the bootstrap."""

from .bootstrap import Bootstrap, bootstrap
from .study import Study, simulate

__all__ = ["Bootstrap", "Study", "bootstrap", "simulate"]
