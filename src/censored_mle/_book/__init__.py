"""What the book's chapters use to show their results. Not part of the public interface."""

from censored_mle._book.live import Slider, live
from censored_mle._book.prose import download, quote, table

__all__ = ["Slider", "download", "live", "quote", "table"]
