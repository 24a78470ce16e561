"""`law: paper`: the gradient times the gains of Theorem 1, with no limits or safety filter."""

from collections.abc import Iterable

from uav_coverage.fleet.mission import Mission
from uav_coverage.fleet.peers import Peer
from uav_coverage.geometry.types import Command, Pose, clamp
from uav_coverage.objective.local_gradient import Neighbourhood, Slope


def view(
    mission: Mission, own: int, pose: Pose, peers: Iterable[Peer], now: float
) -> Neighbourhood:
    """Return the agent with those of `peers` whose footprints could touch its own."""
    reach = mission.planning_sensors.reach
    x, y, z, _ = pose
    own_reach = reach[own] * z
    agents, poses = [own], list(pose)
    for peer in peers:
        other = peer.pose
        span = own_reach + reach[peer.index] * other[2]
        if (other[0] - x) ** 2 + (other[1] - y) ** 2 < span * span and peer.covering(now):
            agents.append(peer.index)
            poses += other
    return Neighbourhood(agents, poses)


def command(mission: Mission, own: int, pose: Pose, slope: Slope, period: float) -> Command:
    """Climb the gradient, but no further in one period than the edge of the altitude band."""
    gains, limits, band = mission.control.gains, mission.limits, mission.drones[own].sensor.band
    dx, dy, dz, dyaw = slope.gradient
    lowest = min((band.min - pose.z) / period, limits.climb)
    highest = max((band.max - pose.z) / period, -limits.descent)
    vz = clamp(gains.z * dz, lowest, highest)
    return Command(gains.xy * dx, gains.xy * dy, vz, gains.yaw * dyaw)
