"""Fits, and the intervals, tests and regions that follow from them."""
