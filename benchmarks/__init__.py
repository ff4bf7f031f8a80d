"""Measures the package beside its peers. Run ``make bench``; book/benchmarks.ipynb shows it."""
