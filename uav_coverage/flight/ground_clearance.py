"""The safety filter's part over hills: keep the band above the ground ahead.

The rule is the filter's own, with the gap measured from the ground. Rising ground closes that gap
as a descent does, so the drone climbs with it, and slows down where its climb limit is not enough.
"""

from collections.abc import Callable, Sequence

from uav_coverage.flight.limits import Limits
from uav_coverage.geometry.types import clamp
from uav_coverage.objective.terrain import Terrain

MARGIN = 0.05  # of the lowest altitude, kept from the band's ends for creases between two probes
PROBES = (0.1, 0.35, 0.9, 2.0)  # how far ahead the ground is felt, in seconds at the speed limit
HEEDED = 1.0  # s; ground further ahead than this only limits the speed
RESERVE = 0.85  # share of the vertical speeds that following a slope may take


class GroundClearance:
    def __init__(
        self, terrain: Terrain, limits: Limits, headroom: float, closing: Callable[[float], float]
    ) -> None:
        """`closing` gives the speed at which a gap may be closed."""
        self._height, self._closing = terrain.height_at, closing
        self._climb, self._descent = headroom * limits.climb, headroom * limits.descent
        self._distances = [seconds * limits.speed for seconds in PROBES]

    def follow(
        self,
        velocity: complex,
        wanted: float,
        here: complex,
        above: float,
        committed: Sequence[tuple[complex, float]],
        band: tuple[float, float],
        noise: float,
    ) -> tuple[complex, float]:
        """Return a safe velocity and climb rate, for a `wanted` climb relative to the ground.

        The drone is `above` the ground, and earlier commands have `committed` it to one of those
        displacements. Where the floor and the ceiling conflict, the floor wins.
        """
        height, below = self._height, self._height(here)
        grounds = [height(here + moved) for moved, _ in committed]
        ends = [above + below + rise - g for (_, rise), g in zip(committed, grounds, strict=True)]
        doubt = 0.0
        if noise > 0.05:  # on a slope, an error in position is an error in height
            doubt = max(abs(height(here + noise * way) - below) for way in (1, 1j, -1, -1j))
        floor, ceiling = min(above, *ends) - band[0] - doubt, band[1] - max(above, *ends) - doubt
        sink = max(self._closing(floor), -self._climb / 2)
        lift = max(self._closing(ceiling), -self._descent / 2)
        lowest, highest, speed = -sink, lift, abs(velocity)
        if speed > 1e-6:
            way, start, base = velocity / speed, here + committed[0][0], grounds[0]
            first = self._distances[0]
            rises = [(first, height(here + first * way) - below)]
            rises += [(d, height(start + d * way) - base) for d in self._distances]
            for distance, rise in rises:
                limit, gap, rate = (
                    (self._climb, floor, sink) if rise > 0 else (self._descent, ceiling, lift)
                )
                usable = RESERVE * limit + min(rate, 0.0)
                time = max(
                    abs(rise) / (usable + max(rate, 0.0)), (abs(rise) - max(gap, 0.0)) / usable
                )
                if time * speed > distance:
                    speed = distance / time
            velocity = way * speed
            near = [(rise, d / speed) for d, rise in rises if d <= max(first, HEEDED * speed)]
            lowest = max(r / t - min(sink, max(floor, 0.0) / t) for r, t in near)
            highest = min(r / t + min(lift, max(ceiling, 0.0) / t) for r, t in near)
            wanted += near[-1][0] / near[-1][1]
        return velocity, clamp(max(min(wanted, highest), lowest), -self._descent, self._climb)
