"""How much room each drone must be given, from what was last heard of it."""

import math
from collections.abc import Iterable

from uav_coverage.core.mission import Mission
from uav_coverage.core.roster import BEACON_TIMEOUT, Census, Peer, Signal
from uav_coverage.core.safety import COAST_TIME, Traffic, coasting_distance

# Below this share of its lowest altitude a drone is taken to stand on the ground.
STANDING = 0.05


def standing(mission: Mission, peer: Peer) -> bool:
    lowest = mission.drones[peer.index].sensor.band.min
    return peer.role is not Signal.COVERING and peer.pose.z < STANDING * lowest


def traffic(mission: Mission, peers: Iterable[Peer], now: float, period: float) -> list[Traffic]:
    limits = mission.limits
    coast = coasting_distance(limits)
    found = []
    for peer in peers:
        age, position = now - peer.heard, peer.pose.xy
        if age <= COAST_TIME + period and peer.role is not Signal.MANUAL:
            found.append(Traffic(position, age))
        elif age == math.inf or standing(mission, peer):
            found.append(Traffic(position, 0.0))  # it may take off from there at any time
        elif age <= limits.keep_clear:
            found.append(Traffic(position, 0.0, coast, gives_way=False))
        if age > COAST_TIME + period and peer.index >= 0 and peer.silent(now):
            found.append(Traffic(mission.drones[peer.index].pose.xy, 0.0))  # it may restart there
    return found


def doubt(
    mission: Mission, own: int, nearby: Iterable[Peer], census: Census, now: float, period: float
) -> str | None:
    """Return why the drone must stop travelling, if it may be the one that has been cut off.

    It stops as soon as a neighbour goes quiet, so that it stays where the others last heard it.
    Once the beacons show who is left, the larger side goes on and the smaller one waits.
    """
    for peer in nearby:
        quiet = COAST_TIME + period < now - peer.heard < BEACON_TIMEOUT + 1
        if quiet and peer.streaming and not standing(mission, peer):
            return f"{peer.name} has gone quiet"
    lost = [
        index
        for index in census.lost.tolist()
        if index != own
        and now - census.peers[index].heard < mission.limits.keep_clear
        and not standing(mission, census.peers[index])
    ]
    if lost:
        heard = {own, *(i for i, peer in enumerate(census.peers) if not peer.silent(now))}
        if (len(heard), -min(heard)) < (len(lost), -min(lost)):
            return "most of the fleet is out of contact"
    return None
