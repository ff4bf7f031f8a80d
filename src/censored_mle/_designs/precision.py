"""The delta method: from the information of a design to the standard error of one quantity."""

import numpy as np

from .._arrays import Floats
from .._errors import InputError
from .._families import Family
from .._families.quantities import Quantity

_STEP = 1e-5
# Below this, the information of one unit is lost in the error of its quadrature.
_LEAST = 1e-11


def standard_error(
    quantity: Quantity, family: Family, theta: Floats, information: Floats, n: int
) -> float:
    """The standard error of the quantity's working value."""
    sizes = np.sqrt(np.diag(information))
    correlation = information / np.outer(sizes, sizes)
    if not (sizes**2 > _LEAST * n).all() or np.linalg.eigvalsh(correlation)[0] < _LEAST:
        raise InputError(
            f"this design has next to no information about some parameter of {family.name}. "
            "Check that units can fail before it ends"
        )
    steps = _STEP * np.eye(theta.shape[1])[list(family.free)]
    gradient = (quantity.working(theta + steps) - quantity.working(theta - steps)) / (2 * _STEP)
    return float(np.sqrt(gradient / sizes @ np.linalg.solve(correlation, gradient / sizes)))
