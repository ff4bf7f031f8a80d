"""The plots of the book and of ``censored-mle fit --plot``."""

from ._scheme import scheme
from ._style import use_style

__all__ = ["scheme", "use_style"]
