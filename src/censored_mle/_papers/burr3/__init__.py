"""Feroze, Aslam and Sindhu: the Burr III distribution, with the smallest values censored."""

from .findings import FINDINGS
from .tables import results

__all__ = ["FINDINGS", "results"]
