"""Whether `origin.altitude` agrees with the ground that the fleet stands on.

An error in it moves the whole altitude band. Pads may differ in height, so the lowest decides.
"""

from uav_coverage.fleet.peers import BEACON_TIMEOUT, ON_THE_GROUND, Beacon, Signal
from uav_coverage.scenario.geodesy import Origin

HEIGHT_TOLERANCE = 5.0  # m; a little more than the vertical error of a plain GNSS fix


class PadHeights:
    def __init__(self, origin: Origin) -> None:
        self._altitude = origin.altitude
        self._heard: dict[str, tuple[float, float]] = {}
        self._passed = False

    def hear(self, beacon: Beacon, now: float) -> None:
        if beacon.signal in ON_THE_GROUND:
            self._heard[beacon.name] = beacon.pose.z, now
        # A drone that covers has passed this check, and may have left the lowest pad to do so.
        self._passed |= beacon.signal is Signal.COVERING

    def fault(self, own_height: float, now: float) -> str:
        """Return why a drone that stands so high over the plane may not start, if it may not."""
        heard = (height for height, at in self._heard.values() if now - at < BEACON_TIMEOUT)
        lowest = min([own_height, *heard])
        if self._altitude is None or self._passed or abs(lowest) <= HEIGHT_TOLERANCE:
            return ""
        return (
            f"the lowest pad is {abs(lowest):.0f} m {'above' if lowest > 0 else 'below'} "
            f"origin.altitude, which should be about {self._altitude + lowest:.0f}"
        )
