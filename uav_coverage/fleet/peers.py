"""What an agent has heard of the others. Every time is on the receiver's clock."""

import math
from collections import deque
from collections.abc import Container
from dataclasses import dataclass
from enum import Enum
from itertools import islice
from typing import NamedTuple

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Floats, Ints, Mask, Points, Pose, as_points, wrap_angle

BEACON_PERIOD = 1.0
# A drone is silent after this long without a pose, or, if only its beacons were being heard, after
# so many lost beacons that 20% packet loss cannot explain it.
POSE_TIMEOUT = 3.0
BEACON_TIMEOUT = 10.0
SNAPSHOT_PERIOD = 0.19  # just under a round number, so that a 10 Hz tick never misses it
# A goal that moves by this share of a footprint between two beacons is a new claim.
JUMP = 0.4
SAME_SPOT = 0.05  # likewise; a claim this near to another's station is a trade
TURN = 0.7  # rad; a goal that turns by this much on the spot is a new claim too
MOST_STRANGERS = 64


class Signal(Enum):
    """What a beacon's pose means. The value follows the drone's name in the child frame."""

    COVERING = ""  # it is here, and counts as coverage
    IDLE = "/idle"  # it is here, but waiting, landing or going home
    GROUNDED = "/grounded"  # it stands here, and will not take off under another
    ATTENDED = "/attended"  # it stands here, and someone may be at it
    MANUAL = "/manual"  # it is here, flown by a pilot or a failsafe, and gives way to nobody
    GOAL = "/goal"  # it claims this pose


ON_THE_GROUND = (Signal.GROUNDED, Signal.ATTENDED)


class Beacon(NamedTuple):
    name: str
    signal: Signal
    pose: Pose


class Note(NamedTuple):
    """Bytes for the same part, the `subject`, of every other agent."""

    sender: str
    subject: str
    data: bytes


class Claim(NamedTuple):
    time: float
    claimant: int
    left: Pose
    goal: complex
    traded: bool  # another held that spot, so the layout is the same


@dataclass(slots=True)
class Peer:
    name: str
    index: int  # in the scenario, or -1 for a stranger, who is only kept clear of
    pose: Pose  # its starting pose, until it is heard
    role: Signal = Signal.COVERING
    heard: float = -math.inf
    streamed: float = -math.inf  # last pose message
    beaconed: float = -math.inf
    beacon_z: float = 0.0  # its height in that beacon
    goal: Pose | None = None
    claimed: float = -math.inf

    @property
    def streaming(self) -> bool:
        """Whether its pose topic was still being heard at its last message."""
        return self.heard - self.streamed < 1.5 * BEACON_PERIOD

    def silent(self, now: float) -> bool:
        return now - self.heard > (POSE_TIMEOUT if self.streaming else BEACON_TIMEOUT)

    def covering(self, now: float) -> bool:
        return self.role is Signal.COVERING and self.index >= 0 and not self.silent(now)

    def announced(self, now: float) -> Pose | None:
        """Return its goal, while it claims one."""
        return self.goal if now - self.claimed < BEACON_TIMEOUT else None

    def station(self, now: float) -> Pose:
        """Return the pose to plan with."""
        return self.announced(now) or self.pose


class Snapshot(NamedTuple):
    """The whole table as arrays, a moment ago."""

    time: float
    claims_heard: int
    peers: list[Peer]
    position: Points
    reach: Floats  # of its footprint
    lost: Ints  # those that were heard once, and are silent now
    unbeaconed: Mask
    covering: Mask
    stations: Floats
    station_position: Points
    station_reach: Floats


class PeerTable:
    """The latest word from each drone of the mission, in the scenario's order.

    Poses arrive in `map`, and are kept with their z above the ground.
    """

    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        self.peers = {d.name: Peer(d.name, i, d.pose) for i, d in enumerate(mission.drones)}
        #: When a drone last began or ceased to cover.
        self.reshuffled = -math.inf
        #: Claims are told apart by this count, since a message may be dated before the last tick.
        self.claims_heard = 0
        self._claims: deque[Claim] = deque(maxlen=2 * len(self.peers))
        self._snapshot: Snapshot | None = None

    def hear_pose(self, name: str, pose: Pose, now: float) -> None:
        peer = self.peers[name]
        peer.pose = self._mission.above_ground(pose)
        peer.heard = peer.streamed = now

    def hear_beacon(self, beacon: Beacon, now: float) -> None:
        name, signal, pose = beacon.name, beacon.signal, self._mission.above_ground(beacon.pose)
        if name not in self.peers:
            if len(self.peers) >= len(self._mission.drones) + MOST_STRANGERS:
                return
            self.peers[name] = Peer(name, -1, pose)
        peer = self.peers[name]
        if signal is Signal.GOAL:
            left = peer.station(now)
            if abs(pose.xy - left.xy) > JUMP * self._mission.footprint_size:
                near = SAME_SPOT * self._mission.footprint_size
                traded = any(
                    abs(spot - pose.xy) < near for spot in self.held_spots(now, [peer.index])
                )
                self._note(Claim(now, peer.index, left, pose.xy, traded))
            elif abs(wrap_angle(pose.yaw - left.yaw)) > TURN:
                self._note(Claim(now, peer.index, left, pose.xy, traded=False))
            peer.goal, peer.claimed = pose, now
            return
        peer.role, peer.beaconed, peer.beacon_z = signal, now, pose.z
        if signal is not Signal.COVERING:
            peer.goal = None
        if now - peer.streamed > BEACON_PERIOD / 2:
            peer.pose, peer.heard = pose, now

    def _note(self, claim: Claim) -> None:
        self._claims.append(claim)
        self.claims_heard += 1

    def held_spots(self, now: float, but: Container[int]) -> list[complex]:
        """Return the stations that all `but` some drones hold, or have only just left."""
        held = [(p.index, p.station(now)) for p in self.peers.values() if p.covering(now)]
        held += [(c.claimant, c.left) for c in self._claims if c.time > now - BEACON_PERIOD]
        return [station.xy for holder, station in held if holder not in but]

    def claims_since(self, claims_heard: int, listener: int) -> list[Claim]:
        """Return the others' claims after the first so many, latest first."""
        new = islice(reversed(self._claims), self.claims_heard - claims_heard)
        return [claim for claim in new if claim.claimant != listener]

    def snapshot(self, now: float) -> Snapshot:
        last = self._snapshot
        if last and 0 <= now - last.time < SNAPSHOT_PERIOD:
            return last
        peers = list(self.peers.values())
        spread = np.array([*self._mission.planning_sensors.reach, 0.0])[[p.index for p in peers]]
        poses = np.array([value for peer in peers for value in peer.pose]).reshape(-1, 4)
        stations = np.array([value for peer in peers for value in peer.station(now)]).reshape(-1, 4)
        covering = np.array([peer.covering(now) for peer in peers])
        if last and (covering[: len(last.covering)] != last.covering).any():
            self.reshuffled = now
        lost = [i for i, peer in enumerate(peers) if peer.heard > -math.inf and peer.silent(now)]
        self._snapshot = Snapshot(
            time=now,
            claims_heard=self.claims_heard,
            peers=peers,
            position=as_points(poses),
            reach=spread * poses[:, 2],
            lost=np.array(lost, dtype=int),
            unbeaconed=np.array([now - peer.beaconed > POSE_TIMEOUT for peer in peers]),
            covering=covering,
            stations=stations,
            station_position=as_points(stations),
            station_reach=spread * stations[:, 2],
        )
        return self._snapshot
