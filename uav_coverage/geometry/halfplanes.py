"""The point nearest to a wanted one inside a disk and a set of half-planes."""

import math
from collections.abc import Sequence

#: (n, b) allows the velocities u with u . n <= b. n has length 1.
HalfPlane = tuple[complex, float]

_SLACK = 1e-9


def nearest_allowed(wanted: complex, radius: float, planes: Sequence[HalfPlane]) -> complex | None:
    """Return the nearest allowed point, or None if there is none.

    Planes are added one at a time. When one excludes the best point so far, the new best point
    lies on its edge, which leaves a problem in one dimension.
    """
    best = wanted if abs(wanted) <= radius else wanted * (radius / abs(wanted))
    for count, (normal, bound) in enumerate(planes):
        if (best / normal).real <= bound + _SLACK:
            continue
        if bound < -radius:
            return None
        # Points of the edge are normal * (bound + i t).
        high = math.sqrt(max(radius**2 - bound**2, 0.0))
        low = -high
        for other, limit in planes[:count]:
            turn = normal / other
            rate, room = -turn.imag, limit - bound * turn.real
            if rate > _SLACK:
                high = min(high, room / rate)
            elif rate < -_SLACK:
                low = max(low, room / rate)
            elif room < -_SLACK:
                return None
        if low > high:
            return None
        best = normal * complex(bound, min(max((wanted / normal).imag, low), high))
    return best
