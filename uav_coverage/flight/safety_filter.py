"""The safety filter: the command nearest to a wanted one that breaks no limit.

It knows nothing of coverage. Every limit is a gap, and one rule guards them all: close a gap no
faster than lets the vehicle stop inside it, after counting the motion that earlier commands have
already committed it to. docs/safety.md gives the argument and its assumptions.
"""

import math
from collections.abc import Sequence

from uav_coverage.flight import ground_clearance
from uav_coverage.flight.airspace import Airspace
from uav_coverage.flight.limits import Limits
from uav_coverage.flight.traffic import Traffic
from uav_coverage.geometry.halfplanes import HalfPlane, nearest_allowed
from uav_coverage.geometry.types import Command, Pose, clamp
from uav_coverage.objective.quality import Band
from uav_coverage.objective.terrain import Terrain

HEADROOM = 0.97  # share of each speed limit that is commanded; the rest is for tracking error
SEPARATION_MARGIN = 0.1  # share of the separation added to it, and kept from walls
BAND_MARGIN = 0.005  # share of the band kept from its ends
SIGMAS = 3.0  # of position noise, added to every margin
NOISE_MEMORY = 50  # samples
RETREAT = 0.5  # share of a speed limit used to back out of a gap that is already too small
STILL_SLOWING = 1.6  # how far a lagging vehicle's speed can be above its falling limit
WIDEST_FAN = 0.7  # sine of its half-angle; any wider and no direction would lead past a drone
NARROWEST = math.sqrt(1 - WIDEST_FAN**2)  # share of a distance that the widest fan leaves


class SafetyFilter:
    def __init__(
        self,
        limits: Limits,
        band: Band,
        airspace: Airspace,
        period: float,
        terrain: Terrain | None = None,
    ) -> None:
        """With `terrain`, a pose's z and a wanted climb are both relative to the ground."""
        self._limits, self._band, self._airspace = limits, band, airspace
        # Time allowed for closing a gap: long enough that delay cannot make the approach ring.
        self._horizon = max(limits.response_time / 2, 2 * period) + 2 * limits.max_delay
        self._passing_time = self._horizon + limits.response_time
        # The velocity of a vehicle with the longest lag allowed, and with half of it.
        self._lags = (limits.response_time, limits.response_time / 2)
        self._velocity = [0j, 0j]
        self._climb = [0.0, 0.0]
        self._recent: list[Pose] = []
        self._samples, self._variance = 0, 0.0
        self._clear_centre, self._clear_radius = 0j, 0.0  # a disk that no wall touches
        self._ground = terrain and ground_clearance.GroundClearance(
            terrain, limits, HEADROOM, self._closing_speed
        )
        self._crease = ground_clearance.MARGIN * band.min if terrain else 0.0
        #: The farthest wall that can slow the vehicle. A drone that gives way can from twice that.
        self.lookahead = (
            limits.speed * (self._horizon + limits.response_time + limits.max_delay)
            + limits.speed**2 / (2 * limits.braking)
            + limits.separation
        )

    @property
    def noise(self) -> float:
        """The margin for position noise, estimated from the drone's own poses."""
        return SIGMAS * math.sqrt(self._variance)

    @property
    def distance_kept(self) -> float:
        return self._limits.separation * (1 + SEPARATION_MARGIN) + math.sqrt(2) * self.noise

    @property
    def altitudes(self) -> tuple[float, float]:
        """The band, less its margins."""
        span = self._band.max - self._band.min
        margin = min(BAND_MARGIN * span + self._crease + self.noise, span / 2)
        return self._band.min + margin, self._band.max - margin

    def observe(self, pose: Pose) -> None:
        """Learn the noise. The third difference of white noise has 20 times its variance."""
        self._recent.append(pose)
        if len(self._recent) == 4:
            a, b, c, d = self._recent
            jerk = math.hypot(*(a[k] - d[k] + 3 * (c[k] - b[k]) for k in range(3)))
            sample = min(jerk**2 / 60, (self._limits.separation / 2) ** 2)  # a jump is not noise
            self._samples = min(self._samples + 1, NOISE_MEMORY)
            self._variance += (sample - self._variance) / self._samples
            del self._recent[0]

    def commit(self, command: Command, dt: float) -> None:
        """Note the command that the vehicle has followed for the last `dt` seconds."""
        for k, lag in enumerate(self._lags):
            gain = -math.expm1(-dt / lag) if lag > 0 else 1.0
            self._velocity[k] += (complex(command.vx, command.vy) - self._velocity[k]) * gain
            self._climb[k] += (command.vz - self._climb[k]) * gain

    def filter(
        self,
        wanted: Command,
        pose: Pose,
        age: float,
        traffic: Sequence[Traffic],
        floor: bool,
        top: float = math.inf,
    ) -> Command:
        """Make `wanted` safe at `pose`, which is `age` old. Without `floor` it may land.

        Over terrain it also slows down so as to stay under `top`, as it does for the band.
        """
        velocity = self._horizontal(complex(wanted.vx, wanted.vy), pose.xy, age, traffic, floor)
        turn = HEADROOM * self._limits.yaw_rate
        if self._ground and floor:
            low, high = self.altitudes
            committed = [
                (moving * (lag + age), rising * (lag + age))
                for moving, rising, lag in zip(self._velocity, self._climb, self._lags, strict=True)
            ]
            band = low, min(high, max(top, 2 * low))
            velocity, vz = self._ground.follow(
                velocity, wanted.vz, pose.xy, pose.z, committed, band, self.noise
            )
        else:
            vz = self._vertical(wanted.vz, pose.z, age, floor)
        return Command(velocity.real, velocity.imag, vz, clamp(wanted.yaw_rate, -turn, turn))

    def _closing_speed(self, gap: float) -> float:
        """Solve v * horizon + v² / (2 braking) = gap. A negative gap asks for a retreat."""
        if gap <= 0:
            return gap / self._horizon
        root = math.sqrt(self._horizon**2 + 2 * gap / self._limits.braking)
        return 2 * gap / (self._horizon + root)

    def _bound(self, gap: float, slow: float, quick: float, age: float, top: float) -> float:
        """Return the closing speed allowed, given the two modelled speeds towards the gap."""
        committed = max(slow * (self._lags[0] + age), quick * (self._lags[1] + age), 0.0)
        return max(self._closing_speed(gap - committed), -RETREAT * top)

    def _vertical(self, wanted: float, z: float, age: float, floor: bool) -> float:
        low, high = self.altitudes
        climb, descent = HEADROOM * self._limits.climb, HEADROOM * self._limits.descent
        slow, quick = self._climb
        vz = min(wanted, self._bound(high - z, slow, quick, age, descent))
        if floor:
            vz = max(vz, -self._bound(z - low, -slow, -quick, age, climb))
        return clamp(vz, -descent, climb)

    def _plane(self, towards: complex, gap: float, age: float) -> HalfPlane:
        slow, quick = self._velocity
        top = self._limits.speed
        return towards, self._bound(gap, (slow / towards).real, (quick / towards).real, age, top)

    def _horizontal(
        self, wanted: complex, here: complex, age: float, traffic: Sequence[Traffic], clear: bool
    ) -> complex:
        limits, kept = self._limits, self.distance_kept
        speed = HEADROOM * limits.speed
        walls = self._walls(here, age)
        if not walls and self._harmless(abs(wanted), here, age, traffic, kept):
            return wanted
        drones: list[HalfPlane] = []
        others: list[HalfPlane] = []  # those that may not give way
        for position, pose_age, berth, gives_way in traffic:
            distance = abs(position - here)
            gap = distance - kept - berth
            if gap > 2 * self.lookahead + limits.speed * pose_age:
                continue
            # Close to another drone both go slowly, which bounds how far an old pose can be off.
            passing = min(max(distance, kept) / self._passing_time, limits.speed)
            speed = min(speed, passing)
            towards = (position - here) / distance if distance else 1 + 0j
            if not gives_way:
                others.append(self._plane(towards, gap, age))
                continue
            unseen = pose_age + limits.max_delay
            closing = clamp(self._closing_speed(gap / 2), 0.0, limits.speed)
            # It may also have moved sideways, so the rule must hold over a fan of directions.
            # Otherwise two drones side by side each aim behind the other, and converge.
            moved = min(STILL_SLOWING * passing, limits.speed) * unseen
            sine = min(moved / max(distance, kept), WIDEST_FAN)
            fan = complex(math.sqrt(1 - sine * sine), sine)
            own_share = min(abs(self._velocity[0]) / passing, 1.0)  # at rest, nothing is misjudged
            gap = (gap - closing * unseen - own_share * distance * (1 - fan.real)) / 2
            drones += self._plane(towards * fan, gap, age), self._plane(towards / fan, gap, age)
        # Where retreats conflict, give up the least urgent first. Standing still breaks no plane
        # that asks for no retreat. Until it is `clear` of the ground it flees from no mere berth.
        for eased in range(0 if clear else 1, 3):
            groups = [others, drones, walls]
            planes = [
                (normal, max(bound, 0.0) if rank < eased else bound)
                for rank, group in enumerate(groups)
                for normal, bound in group
                if bound < speed
            ]
            velocity = nearest_allowed(wanted, speed, planes)
            if velocity is not None:
                return velocity
        return 0j

    def _harmless(
        self, speed: float, here: complex, age: float, traffic: Sequence[Traffic], kept: float
    ) -> bool:
        """Whether `speed` is allowed in every direction, by the least that any rule leaves."""
        limits, gap, nearest = self._limits, math.inf, math.inf
        if speed > HEADROOM * limits.speed:
            return False
        for position, pose_age, berth, _ in traffic:
            distance = abs(position - here)
            unseen = limits.speed * (pose_age + limits.max_delay)
            gap = min(gap, distance * NARROWEST - kept - berth - unseen)
            nearest = min(nearest, distance)
        if gap == math.inf:
            return True
        slow, quick = self._velocity
        allowed = self._bound(gap / 2, abs(slow), abs(quick), age, limits.speed)
        return gap > 0 and speed < min(allowed, nearest / self._passing_time)

    def _walls(self, here: complex, age: float) -> list[HalfPlane]:
        if abs(here - self._clear_centre) + self.lookahead < self._clear_radius:
            return []
        margin = SEPARATION_MARGIN * min(self._limits.separation, 2 * self._airspace.clearance)
        margin += self.noise
        if not self._airspace.allows(here):
            way = self._airspace.way_back(here)
            return [self._plane(-way / abs(way), -abs(way) - margin, age)] if way else []
        radius = 2 * self.lookahead
        walls = self._airspace.walls_near(here, radius).tolist()
        self._clear_centre, self._clear_radius = here, min(map(abs, walls), default=radius)
        return [
            self._plane(wall / abs(wall), abs(wall) - margin, age)
            for wall in walls
            if 0 < abs(wall) < self.lookahead + margin
        ]
