"""The default fence, and whether the drones can reach the region inside theirs."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from uav_coverage.geometry.overlay import difference, intersection, union
from uav_coverage.geometry.polygons import Area, polygons

MARGIN = 0.1  # of the default fence, as a share of the site's width
MOST_GROWTH = 500.0  # m, which is well within the distance at which zones are kept
GROWTH_STEPS = 8  # each is twice the one before
# Shares of the region: of less than the first nothing is said, and for less than the second the
# fence does not grow. A corner that is cut off can be seen from outside.
WORTH_A_NOTE, WORTH_GROWING = 0.01, 0.05


def default_fence(region: Area, pads: Sequence[complex]) -> Area:
    points = shapely.MultiPoint([(pad.real, pad.imag) for pad in pads])
    hull = shapely.geometrycollections([region.convex_hull, points]).convex_hull
    west, south, east, north = hull.bounds
    return hull.buffer(MARGIN * max(east - west, north - south), quad_segs=4)


class Access:
    """The ways from the pads to the region, which no-fly zones and a fence may close."""

    def __init__(
        self, region: Area, no_fly: Sequence[Area], pads: Sequence[complex], separation: float
    ) -> None:
        self._region, self._zones = region, union(no_fly)
        self._pads = [shapely.Point(pad.real, pad.imag) for pad in pads]
        # About what a route keeps from walls: half a separation, or less on a small site.
        self._clearance = min(separation / 2, math.sqrt(region.area / len(pads)) / 20)

    def grown(self, fence: Area) -> tuple[Area, list[str]]:
        """Return the fence, widened if that opens a way round a zone, and a note if it was."""
        lost, stranded = self._cut_off(fence)
        if lost < WORTH_GROWING and not stranded:
            return fence, []
        least_lost, least_stranded = self._cut_off(fence.buffer(MOST_GROWTH, quad_segs=4))
        if lost - least_lost < WORTH_GROWING and least_stranded >= stranded:
            return fence, []
        for halvings in reversed(range(GROWTH_STEPS)):
            growth = MOST_GROWTH / 2**halvings
            lost, stranded = self._cut_off(fence.buffer(growth, quad_segs=4))
            if lost < least_lost + WORTH_A_NOTE and stranded <= least_stranded:
                break
        growth = min(growth + 8 * self._clearance, MOST_GROWTH)  # room for drones to pass
        note = (
            f"a no-fly zone cuts the pads off from the region, so the default fence was widened by "
            f"{growth:.3g} m, of at most {MOST_GROWTH:g} m, to leave a way round; set `fence` to "
            "choose your own"
        )
        return fence.buffer(growth, quad_segs=4), [note]

    def notes(self, fence: Area, fence_name: str) -> list[str]:
        """Say how much of the region the drones cannot fly over, and why."""
        outside = difference(self._region, fence).area / self._region.area
        forbidden = intersection(self._region, self._zones).area / self._region.area
        lost, stranded = self._cut_off(fence)
        found = []
        if outside >= WORTH_A_NOTE:
            found.append(f"{_share(outside)} lies outside {fence_name}")
        if forbidden >= 0.5:
            found.append(f"{_share(forbidden)} lies in no-fly zones")
        if lost >= WORTH_A_NOTE:
            found.append(
                f"{_share(lost)} cannot be reached from the pads: no way inside {fence_name} "
                "keeps clear of the no-fly zones"
                if not self._zones.is_empty
                else f"{_share(lost)} cannot be reached from the pads inside {fence_name}"
            )
        if 0 < stranded < len(self._pads):
            found.append(f"the region cannot be reached from {stranded} of the pads")
        return found

    def _cut_off(self, fence: Area) -> tuple[float, int]:
        """Return the share of the region that no pad leads to, and how many lead to none of it."""
        free = difference(fence, self._zones).simplify(self._clearance / 8)
        rooms = polygons(free.buffer(-self._clearance, join_style="mitre", mitre_limit=2))
        if len(rooms) < 2:
            return 0.0, 0
        shares = np.array([intersection(room, self._region).area for room in rooms])
        of_pads = shapely.STRtree(rooms).nearest(self._pads)
        lost = float(np.delete(shares, of_pads).sum())
        # The share is of the whole region, so the strip along the walls counts with its room.
        flyable = intersection(free, self._region).area / self._region.area
        return lost and flyable * lost / shares.sum(), int((shares[of_pads] == 0).sum())


def _share(share: float) -> str:
    return "the region" if share > 1 - WORTH_A_NOTE else f"{share:.0%} of the region"
