"""How much room each drone must be given, from what was last heard of it."""

import math
from collections.abc import Iterable

from uav_coverage.fleet.mission import Mission
from uav_coverage.fleet.peers import BEACON_TIMEOUT, ON_THE_GROUND, Peer, Signal, Snapshot
from uav_coverage.flight.traffic import COAST_TIME, Traffic, coasting_distance
from uav_coverage.geometry.types import clamp

RISEN = 0.15  # of its lowest altitude


class Berths:
    def __init__(self, mission: Mission, own: int, period: float) -> None:
        self._mission, self._own = mission, own
        self._fresh = COAST_TIME + period
        self._coast = coasting_distance(mission.limits)
        #: For how long a silent drone may still be where it was last heard.
        self.keep_clear = mission.limits.keep_clear
        #: When the operator last said to go on, whoever was missing by then.
        self.started = -math.inf

    def standing(self, peers: Iterable[Peer]) -> list[complex]:
        """Return where drones stand that a drone in the band may pass over."""
        return [peer.pose.xy for peer in peers if self._stands(peer)]

    def traffic(self, peers: Iterable[Peer], now: float) -> list[Traffic]:
        """Return all but those that are `standing`."""
        found = []
        for peer in peers:
            age, position = now - peer.heard, peer.pose.xy
            if self._stands(peer):
                continue
            if peer.role is Signal.ATTENDED:
                found.append(Traffic(position, 0.0, self._room_to_work(position), gives_way=False))
                continue
            if age <= self._fresh and peer.role is not Signal.MANUAL:
                found.append(Traffic(position, age))
            elif age == math.inf or peer.role is Signal.GROUNDED:
                found.append(Traffic(position, 0.0))  # it may take off from there at any time
            elif age <= max(self.keep_clear, self._fresh):
                found.append(Traffic(position, 0.0, self._coast, gives_way=False))
            if age > self._fresh and peer.index >= 0 and peer.silent(now):
                pad = self._mission.drones[peer.index].pose.xy
                found.append(Traffic(pad, 0.0))  # it may restart there
        return found

    def lapsing(self, peer: Peer, now: float) -> bool:
        """Whether it has gone quiet in the air, and the berth round it will be lifted in time."""
        quiet = self._fresh < now - peer.heard <= self.keep_clear < math.inf
        return quiet and peer.role not in ON_THE_GROUND

    def doubt(self, nearby: Iterable[Peer], snapshot: Snapshot, now: float) -> str | None:
        """Return why the drone must stop travelling, if it may be the one that has been cut off.

        It stops as soon as a neighbour goes quiet, so that it stays where the others last heard it.
        Once the beacons show who is left, the larger side goes on and the smaller one waits.
        """
        for peer in nearby:
            quiet = self._fresh < now - peer.heard < BEACON_TIMEOUT + 1
            if quiet and peer.streaming and peer.role not in ON_THE_GROUND:
                return f"{peer.name} has gone quiet"
        lost = {
            index: peer.heard
            for index in snapshot.lost.tolist()
            if index != self._own
            and (peer := snapshot.peers[index]).role not in ON_THE_GROUND
            and peer.heard + BEACON_TIMEOUT > self.started
        }
        latest = max(lost.values(), default=-math.inf)
        # Drones that fail one by one are no partition, and one alone has most likely just failed.
        together = [index for index, heard in lost.items() if latest - heard < 2 * BEACON_TIMEOUT]
        if len(together) > 1 or (together and now - latest < self.keep_clear):
            heard = {
                self._own,
                *(i for i, peer in enumerate(snapshot.peers) if not peer.silent(now)),
            }
            if (len(heard), -min(heard)) < (len(together), -min(together)):
                return "most of the fleet is out of contact; start overrides this"
        return None

    def _room_to_work(self, position: complex) -> float:
        """Return the berth for a person, but never so wide that it covers this drone's own pad."""
        separation, pad = self._mission.limits.separation, self._mission.drones[self._own].pose.xy
        return clamp(abs(position - pad) - 2 * separation, -separation / 10, separation)

    def _stands(self, peer: Peer) -> bool:
        """A stranger may not know to wait, and one that has risen is flying, whatever it said."""
        if peer.role is not Signal.GROUNDED or peer.index < 0:
            return False
        return (
            peer.pose.z - peer.beacon_z < RISEN * self._mission.drones[peer.index].sensor.band.min
        )
