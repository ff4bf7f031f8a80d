"""What a user should know before trusting a fit's standard errors and intervals."""

from .._families.quantities import K
from .._fitting.estimate import Estimates

_FEW = 5


def cautions(estimates: Estimates) -> tuple[str, ...]:
    """The warnings for the only sample of a batch."""
    batch, theta = estimates.batch, estimates.maximum.theta[0]
    standard, found = batch.family.standard, []
    if estimates.on_edge[0]:
        found.append(
            "The location is estimated by the smallest value, which always lies above the true "
            "location. It has no standard error, and its interval is one-sided."
        )
    elif not estimates.smooth[0]:
        found.append(
            "The location is estimated at a censoring limit, where the likelihood has a corner. "
            "It has no standard error, and its profile interval is approximate."
        )
    elif K in batch.family.free and (power := standard.edge_power(theta[K])) <= 2:
        found.append(
            f"The fitted density rises steeply from its threshold (shape {power:.3g}, not above "
            "2), so the usual theory fails. Standard errors and intervals may mislead."
        )
    elif K in batch.family.free and standard.has_threshold:
        reach = 2 * estimates.maximum.covariance[0, -1, -1] ** 0.5
        if min(standard.edge_power(theta[K] + way * min(reach, 50)) for way in (-1, 1)) <= 1:
            found.append(
                "The data barely fix the third parameter, and allow a density that is infinite "
                "at its threshold. Standard errors and intervals may mislead."
            )
    if not standard.log_concave:
        found.append("This density is not log-concave, so the maximum may be only a local one.")
    located = int((batch.count * (batch.kinds["exact"] | batch.kinds["interval"])).sum())
    sides = [int((batch.count * batch.kinds[side]).sum()) for side in ("left", "right")]
    if (informative := located + min(sides)) < _FEW:
        found.append(
            f"The fit rests on about {informative} informative "
            f"observation{'s' * (informative > 1)}, so its intervals are rough."
        )
    return tuple(found)
