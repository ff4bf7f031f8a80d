"""Exact inference for the two-parameter exponential under Type II censoring on either side.

Of ``n`` values, the ``r`` smallest and the ``s`` largest are censored and ``d`` are observed.
Everything here rests on two independent statistics: the first observed value, and the total time
on test after it. For any other censoring, use ``censored_mle.fit(sample, "exponential2")``.
"""

from ._estimates import Accuracy, Estimate, ScaleTest, accuracy, estimate

__all__ = ["Accuracy", "Estimate", "ScaleTest", "accuracy", "estimate"]
