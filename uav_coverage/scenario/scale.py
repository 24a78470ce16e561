"""Tell degrees that were given as metres."""

from collections.abc import Sequence

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.areas.coordinates import WIDEST_DEGREES, could_be_degrees
from uav_coverage.scenario.areas.drawing import UNITS_SETTING
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin

# The smallest region, and the smallest zone, as shares of the lowest altitude. They are shares so
# that a model of a site on a table is as good as the site.
SMALLEST_REGION, SMALLEST_ZONE = 0.1, 0.002
BESIDE_THE_ORIGIN = 0.1  # degrees


def check_metres(outlines: Sequence[Floats], smallest: float, origin: Origin | None) -> None:
    """Refuse outlines that all span less than `smallest`, or that repeat the origin's degrees.

    A circle is given as its centre.
    """
    tiny = all(
        len(rows) > 1 and could_be_degrees(rows, min(smallest, WIDEST_DEGREES)) for rows in outlines
    )
    if outlines and (tiny or (origin and _beside(np.concatenate(outlines), origin))):
        x, y = outlines[0][0]
        raise ScenarioError(
            f"is read as metres, but numbers such as ({x:.10g}, {y:.10g}) look like degrees; "
            f"say which with {UNITS_SETTING}"
        )


def _beside(points: Floats, origin: Origin) -> bool:
    place = np.array([origin.longitude, origin.latitude])
    nearest = min(np.abs(points - either).max() for either in (place, place[::-1]))
    return bool(nearest < BESIDE_THE_ORIGIN and np.abs(place).max() > 1)
