"""The escape from a poor optimum: would the fleet see more if this drone were somewhere else?

The drone scouts many free poses for what each would add to H. For the best few, and for staying, it
then lets the drones around climb the gradient in its imagination, since a move often pays only
once the neighbours have adjusted to it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uav_coverage.flight.airspace import Room
from uav_coverage.geometry.types import Floats, Ints, Points, Pose, as_points, as_rows, expand
from uav_coverage.objective.ascent import Ascent
from uav_coverage.objective.candidate_spots import candidate_spots
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.sensors import Sensors

SCOUTED = 128
NEARBY = 40  # of those; they lie from half a footprint to this many away:
NEARBY_FOOTPRINTS = 8.0
DESCENTS = (0.0, 0.0, 0.2, 0.4, 0.6, 0.9)  # from the best altitude, towards the lowest
SHORTLIST = 4
# A minute of flight costs 3% of a drone's worth, so of two equal spots it takes the nearer.
FARE_PER_SECOND = 0.0005
# These bound the work of one search, whatever the size of the fleet.
MOST_OVERLAPS = 8
MOST_IMAGINED = 14
MOST_MOVING = 10


class Effort(NamedTuple):
    """How far ahead a drone imagines."""

    #: The steps, as shares of a footprint.
    steps: Floats
    #: After so many steps, an option that gains less than the first value is dropped, and one that
    #: gains more than the second ends the search.
    verdicts: dict[int, tuple[float, float]]


QUICK = Effort(
    np.geomspace(0.15, 0.01, 24),
    {4: (-0.3, 0.6), 8: (-0.1, 0.3), 12: (-0.02, 0.15), 16: (0.0, 0.08)},
)
# In a tight packing a move loses at first, and pays only once a whole row has shifted.
THOROUGH = Effort(
    np.geomspace(0.15, 0.006, 36),
    {6: (-0.4, 0.6), 12: (-0.15, 0.3), 18: (-0.06, 0.15), 26: (-0.01, 0.08)},
)


@dataclass(frozen=True)
class Situation:
    """What one drone knows when it starts to search."""

    ground: Ground
    sensors: Sensors
    room: Room
    own: int
    size: float  # of its footprint
    station: Pose
    vehicle: complex  # where the drone is now
    speed: float
    others: Ints
    stations: Floats

    def fare(self, spots: Points) -> Floats:
        """Return the cost of flying to each spot, as a share of what a drone is worth."""
        seconds: Floats = np.abs(spots - self.vehicle) / self.speed
        return seconds * FARE_PER_SECOND


@dataclass(frozen=True)
class Scouting:
    added: float  # what the drone adds to H where it is
    poses: Floats  # the best free poses, best first and well apart
    gains: Floats  # what it would add at each


@dataclass(frozen=True)
class Move:
    pose: Pose
    gain: float  # in H, less the fare, as a share of what a drone around here is worth


def least_share(situation: Situation) -> float:
    """Return what the drone adds to H now, as a share of the most that it could add anywhere."""
    own = np.array([situation.own])
    sensor = situation.sensors.each[situation.own]
    most = situation.sensors.quality(own, np.array([sensor.band.best]))[0]
    most *= sensor.size(sensor.band.best) ** 2 * situation.ground.density.ceiling
    return float(_added(situation, np.array([situation.station]))[0] / (most + 1e-300))


def scout(situation: Situation, random: np.random.Generator, avoid: Sequence[complex]) -> Scouting:
    """Find what the drone adds to H now, and the poses where it would add most."""
    sensor = situation.sensors.each[situation.own]
    band, size = sensor.band, situation.size
    poses = np.empty((SCOUTED, 4))
    poses[:, 2] = band.best - (band.best - band.min) * random.choice(DESCENTS, SCOUTED)
    poses[:, 3] = random.uniform(-math.pi, math.pi, SCOUTED)
    aim = sensor.footprint.outline(8).mean() * poses[:, 2] / band.min * np.exp(1j * poses[:, 3])
    spots = random.choice(candidate_spots(situation.ground), SCOUTED)
    away = size / 2 * (2 * NEARBY_FOOTPRINTS) ** random.random(NEARBY)
    nearby = situation.vehicle + away * np.exp(1j * random.uniform(0, math.tau, NEARBY))
    spots[:NEARBY] = np.where(
        situation.ground.holds(nearby - situation.ground.origin), nearby, spots[:NEARBY]
    )
    poses[:, :2] = as_rows(situation.room.nearest(spots - aim))
    poses[0] = situation.station
    gains, spots = _added(situation, poses), as_points(poses)

    appeal = gains / (1 + situation.fare(spots))
    open_ = np.arange(SCOUTED) > 0
    for spot in avoid:
        open_ &= np.abs(spots - spot) > size / 2
    best: list[int] = []
    while open_.any() and len(best) < SHORTLIST:
        best.append(int(np.where(open_, appeal, -np.inf).argmax()))
        open_ &= np.abs(spots - spots[best[-1]]) > size / 2
    return Scouting(float(gains[0]), poses[best], gains[best])


def weigh(situation: Situation, options: Floats, effort: Effort) -> Iterator[list[Move]]:
    """Yield nothing before each step, to let the drone fly, and at last what the options gain."""
    x, y, z, yaw = situation.station
    options = np.vstack([situation.station, (x, y, z, yaw + math.pi / 2), options])
    distance = np.abs(as_points(situation.stations)[:, None] - as_points(options)).min(axis=1)
    near = distance.argsort(kind="stable")[:MOST_IMAGINED]
    width = len(near) + 1
    agents = np.tile([situation.own, *situation.others[near]], len(options))
    scenes = np.arange(len(options)).repeat(width)
    poses = np.concatenate([np.vstack([option, situation.stations[near]]) for option in options])
    moving = (np.arange(len(poses)) % width <= MOST_MOVING)[:, None]

    ascent = Ascent(situation.sensors, agents)
    for count, share in enumerate(effort.steps, 1):
        yield []
        measured = measure(situation.ground.sketch, situation.sensors, agents, poses, scenes)
        poses = ascent.step(poses, measured.gradient, measured.value, share * moving)
        poses[:, :2] = as_rows(situation.room.nearest(as_points(poses)))
        if count in effort.verdicts:
            hopeless, clear = effort.verdicts[count]
            gains = _gains(situation, poses, measured.value, width)
            kept = (gains >= hopeless)[scenes]
            if gains.max() > clear or kept.sum() <= width:
                break
            agents, poses, moving = agents[kept], poses[kept], moving[kept]
            scenes = scenes[: len(poses)]
            ascent.keep(kept)
    gains = _gains(situation, poses, measured.value, width)
    yield list(map(Move, map(Pose._make, poses[::width].tolist()), gains.tolist()))[1:]


def _gains(situation: Situation, poses: Floats, values: Floats, width: int) -> Floats:
    """Return what each scene of `width` drones gains over the first, in which this one stays."""
    objective = values.reshape(-1, width).sum(axis=1)
    fares = situation.fare(as_points(poses[::width]))
    merit = objective / (objective.max() / width + 1e-300) - fares
    gains: Floats = merit - merit[0]
    return gains


def _added(situation: Situation, poses: Floats) -> Floats:
    """Return H with the drone at each pose, less H without it."""
    reach = np.array(situation.sensors.reach)
    spots: Points = as_points(poses)
    theirs, own = (
        reach[situation.others] * situation.stations[:, 2],
        reach[situation.own] * poses[:, 2],
    )
    order = situation.stations[:, 0].argsort()
    east, widest = situation.stations[order, 0], own + theirs.max(initial=0.0)
    first = east.searchsorted(spots.real - widest)
    option, offset = expand(east.searchsorted(spots.real + widest) - first)
    other = order[first[option] + offset]
    gap = np.abs(spots[option] - as_points(situation.stations)[other]) - theirs[other] - own[option]
    option, other, gap = option[gap < 0], other[gap < 0], gap[gap < 0]
    nearest = np.lexsort((gap, option))
    nearest = nearest[expand(np.bincount(option))[1] < MOST_OVERLAPS]
    option, other = option[nearest], other[nearest]
    # Many poses overlap the same drones, whose H without this one is then measured only once.
    count = len(poses)
    overlapped = np.zeros((count, len(order)), dtype=bool)
    overlapped[option, other] = True
    firsts: dict[bytes, int] = {}
    twin = np.array([firsts.setdefault(row.tobytes(), k) for k, row in enumerate(overlapped)])
    once = twin[option] == option
    scenes = np.concatenate([np.arange(count), option, count + option[once]])
    other = np.concatenate([other, other[once]])
    measured = measure(
        situation.ground.sketch,
        situation.sensors,
        np.concatenate([np.full(count, situation.own), situation.others[other]]),
        np.concatenate([poses, situation.stations[other]]),
        scenes,
    )
    objective = np.bincount(scenes, measured.value, 2 * count)
    added: Floats = np.subtract(objective[:count], objective[count + twin], dtype=float)
    return added
