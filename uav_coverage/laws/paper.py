"""`law: paper`: the gradient times the gains of Theorem 1."""

from collections.abc import Sequence

from uav_coverage.fleet.peers import Peer
from uav_coverage.geometry.types import Command, Pose, clamp
from uav_coverage.laws.interface import Law
from uav_coverage.objective.local_gradient import Neighbourhood, Slope, neighbourhood


class PaperLaw(Law):
    _gradient: Sequence[float] = (0.0, 0.0, 0.0, 0.0)

    def look(self, pose: Pose, nearby: Sequence[Peer], now: float) -> Neighbourhood:
        others = [(peer.index, peer.pose) for peer in nearby if peer.covering(now)]
        onboard = self._onboard
        return neighbourhood(onboard.mission.planning_sensors, onboard.own, pose, others)

    def learn(self, slope: Slope, nearby: Sequence[Peer], now: float) -> None:
        self._gradient = slope.gradient

    def steer(self, pose: Pose, now: float) -> Command:
        """Climb the gradient, but no further in one period than the edge of the altitude band."""
        mission, period = self._onboard.mission, self._onboard.period
        gains, limits = mission.control.gains, mission.limits
        band = mission.drones[self._onboard.own].sensor.band
        dx, dy, dz, dyaw = self._gradient
        lowest = min((band.min - pose.z) / period, limits.climb)
        highest = max((band.max - pose.z) / period, -limits.descent)
        vz = clamp(gains.z * dz, lowest, highest)
        return Command(gains.xy * dx, gains.xy * dy, vz, gains.yaw * dyaw)
