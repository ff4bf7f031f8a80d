"""Censoring designs: how a test is run, before any data exist."""

from .design import Design

__all__ = ["Design"]
