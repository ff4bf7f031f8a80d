"""The plots of the book and of ``censored-mle fit --plot``."""

from ._likelihood import profile, region
from ._probability import probability
from ._report import report
from ._scheme import scheme
from ._style import use_style

__all__ = ["probability", "profile", "region", "report", "scheme", "use_style"]
