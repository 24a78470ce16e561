"""One PX4 vehicle as its agent sees it: commands in, pose and state out."""

import math
import time

from uav_coverage.fleet.lifecycle import Phase, VehicleState
from uav_coverage.fleet.mission import Drone, Mission
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.px4 import frames, preflight
from uav_coverage.px4.housekeeping import Housekeeping
from uav_coverage.px4.link import Link
from uav_coverage.px4.machine import STREAMING, Event, State, transition
from uav_coverage.px4.pads import PadHeights
from uav_coverage.px4.requests import REQUESTS, Requests
from uav_coverage.px4.telemetry import LINK_TIMEOUT, Mode, Telemetry
from uav_coverage.px4.terrain_offset import TerrainOffset
from uav_coverage.px4.tracking import Tracker
from uav_coverage.scenario.geodesy import Origin

RATE = 20.0  # Hz
PRIMING_TIME = 1.0
AGENT_TIMEOUT = 0.5  # s without a command before the vehicle holds; at least three periods
AGENT_PATIENCE = 3.0  # s without a command before a start is called off
RESET_TIME = 0.3  # s after an estimator reset for the position to catch up with the news
FLARE_HEIGHT = 3.0  # m above its pad, where PX4's Land mode takes over
BLIND_TIME = 1.0  # s without a pose, after which PX4 makes the whole of a landing
LOW_DESCENT = 1.0  # m/s below the altitude band, where the ground may be nearer than it seems
BATTERY_HYSTERESIS = 0.05
SLOWEST = 0.7  # PX4's seconds to one of ours, below which the position loop would overshoot
CLOSING_TIME = 0.5  # s that a bridge that is stopped waits to learn who has the vehicle


class Bridge:
    def __init__(
        self,
        mission: Mission,
        drone: Drone,
        origin: Origin,
        link: Link,
        simulated: bool,
        simulated_time: bool = False,
    ):
        """With `simulated_time`, every `now` is the simulation's time, as PX4's own is."""
        self.mission, self._limits = mission, mission.limits
        self._drone, self._origin, self._link = drone, origin, link
        self._agent_timeout = max(AGENT_TIMEOUT, 3 / mission.control.rate)
        self._simulated = simulated
        self.telemetry = Telemetry(simulated_time)
        self.state = State.LINK
        #: Where the vehicle is, or None if that is not known for sure.
        self.pose: Pose | None = None
        self.pads = PadHeights(origin)
        self.offset = mission.terrain and TerrainOffset(mission.terrain, drone.pose.xy)
        self._housekeeping = Housekeeping(link, self.telemetry, simulated)
        self._requests = Requests(link, self.telemetry)
        self._tracker = Tracker(mission.limits)
        self._command, self._commanded = Command(), -math.inf
        self._sent = Command()
        self._phase: Phase | None = None
        self._start_id, self._start_pending = "", False
        self._low_battery = False
        self._why_released = ""
        self._entered = self._ticked = self._reset = self._located = -math.inf
        self._resets: int | None = None
        self._mode_at_entry = 0

    def hear_command(self, command: Command, now: float) -> None:
        self._command, self._commanded = command, now

    def hear_agent(self, phase: Phase, start_id: str) -> None:
        """The status is latched, so a start in the first one is old, and must never be obeyed."""
        if self._phase is not None and start_id and start_id != self._start_id:
            self._start_pending = True
        self._phase, self._start_id = phase, start_id

    def tick(self, now: float) -> None:
        telemetry, dt, self._ticked = self.telemetry, now - self._ticked, now
        self._listen(now)
        self._housekeeping.tick(now)
        self._read_telemetry(now)
        takeover = self._takeover(dt)
        state, event = transition(self.state, self._events(now, takeover))
        self._start_pending = False
        if event:
            if state is State.RELEASED:
                self._why_released = self._explain(event, takeover, now)
            self.state, self._entered, self._mode_at_entry = state, now, telemetry.mode
            self._requests.enter(state, now)
            if state is State.LAND:
                # PX4 keeps this until the mode changes. Land then carries on the acceleration
                # that it finds, so braking a descent here would throw the vehicle upwards.
                self._link.setpoint(Command(vz=min(self._sent.vz, 0.0)))
        if self._requests.landing:
            self._mode_at_entry = Mode.LAND
        self._requests.tick(now, dt)
        if self.state in STREAMING:
            self._sent = self._setpoint(now, min(dt, LINK_TIMEOUT))
            self._link.setpoint(self._sent)

    def vehicle_state(self, now: float) -> VehicleState:
        released, obstacles = self.state is State.RELEASED, self._obstacles(now)
        reasons = [self._why_released] * released + obstacles
        if self.state is State.HOLD and self.pose:
            reasons.append("holding: no command from the agent")
        return VehicleState(
            ready=not obstacles,
            flying=self.telemetry.flying,
            taken_over=released,
            low_battery=self._low_battery,
            touching_down=self.state is State.LAND and self.telemetry.flying,
            reason="; ".join(dict.fromkeys(reasons)),
            start_id=self._start_id,
            charge=self.telemetry.battery,
        )

    @property
    def pad_height(self) -> float | None:
        """How high over the plane of `origin.altitude` it stands, if there is one and it does."""
        level = self._origin.altitude is not None and not self.offset
        return self.pose.z if self.pose and level and not self.telemetry.flying else None

    def pad_fault(self, now: float) -> str:
        if self.offset:
            return self.offset.fault
        return "" if self.pad_height is None else self.pads.fault(self.pad_height, now)

    def close(self) -> None:
        """Stop the vehicle now, rather than let it coast into its failsafe."""
        telemetry = self.telemetry
        if self.state in STREAMING and telemetry.flying:
            self._link.setpoint(Command())
            if self._await_heartbeat() and telemetry.mode == Mode.OFFBOARD:
                self._link.set_mode(Mode.HOLD)
        self._link.close()

    def _await_heartbeat(self) -> bool:
        self._listen(self._ticked)  # what was already waiting may be out of date
        self.telemetry.heartbeat_at, deadline = -math.inf, time.monotonic() + CLOSING_TIME
        self._link.ask_for_heartbeat()
        while not self.telemetry.heard_of(self._ticked) and time.monotonic() < deadline:
            time.sleep(0.002)
            self._listen(self._ticked)
        return self.telemetry.heard_of(self._ticked)

    def _listen(self, now: float) -> None:
        for message in self._link.receive():
            self.telemetry.hear(message, now)

    def _read_telemetry(self, now: float) -> None:
        telemetry = self.telemetry
        position = telemetry.position if telemetry.located(now) else None
        self.pose = frames.pose_in_map(position, self._origin) if position else None
        if position and self.pose:
            self._located = now
            if self.offset:
                standing = telemetry.heard_of(now) and not telemetry.armed
                self.pose = self.offset.corrected(self.pose, position, standing)
        if telemetry.resets != self._resets:
            self._resets, self._reset = telemetry.resets, now
        if telemetry.battery is not None:  # a battery recovers a little whenever the load drops
            reserve = self._limits.battery_reserve + BATTERY_HYSTERESIS * self._low_battery
            self._low_battery = telemetry.battery <= reserve or (
                self._low_battery and telemetry.armed
            )

    def _obstacles(self, now: float) -> list[str]:
        pace = self.telemetry.clock.pace(now)
        if self._simulated and pace is not None and pace < SLOWEST:
            return [f"the simulation runs at {pace:.1f} of real time, and /clock is not followed"]
        if not self.telemetry.linked(now):
            others = ", ".join(map(str, sorted(self._link.foreign)))
            hint = f" (heard only system {others})" if others else ""
            return [f"no link to PX4 system {self._link.system_id}{hint}"]
        found = preflight.obstacles(self.telemetry, self._low_battery, now)
        if self._simulated and self.telemetry.hardware:
            found.append("this is real hardware, but the bridge was started for a simulation")
        if fault := self.pad_fault(now):
            found.append(fault)
        if self._phase is None:
            found.append("its agent has not been heard")
        if self.state in (State.LAND, State.DISARM):
            found.append("it is touching down")
        return found

    def _takeover(self, dt: float) -> str | None:
        """Return who or what has taken the vehicle, if anything has."""
        telemetry, state = self.telemetry, self.state
        if state in (State.CHECKS, State.READY):
            if telemetry.armed:
                return "it is armed, and not by this bridge"
            expected = self._phase in (Phase.TAKEOFF, Phase.COVERING, Phase.HOMING)
            missed = expected and not self._start_pending
            return "its start was called off, or the bridge restarted" if missed else None
        if state in STREAMING and dt > LINK_TIMEOUT:
            return f"the bridge stalled for {dt:.1f} s, so PX4's failsafe may have acted"
        if state in (State.PRIMING, State.OFFBOARD):
            ours = telemetry.mode in (self._mode_at_entry, Mode.OFFBOARD)
        elif state in (State.LAND, State.DISARM):  # PX4 changes its mode as it disarms
            ours = telemetry.mode in (self._mode_at_entry, Mode.LAND) or not telemetry.armed
        else:
            if state is not State.ARMING and not telemetry.armed:
                return "it was disarmed"
            if telemetry.killed:
                return "its motors were stopped"
            ours = telemetry.mode == Mode.OFFBOARD
        who = "a PX4 failsafe" if telemetry.failsafe else "the pilot or a ground station"
        return None if ours else f"{who} switched to {telemetry.mode_name}"

    def _events(self, now: float, takeover: str | None) -> set[Event]:
        telemetry, requests = self.telemetry, self._requests
        fit, silence = not self._obstacles(now), now - self._commanded
        wanted = self._phase in (Phase.TAKEOFF, Phase.COVERING) and silence < AGENT_PATIENCE
        doubt = silence > self._agent_timeout or not self.pose
        low = bool(telemetry.position and telemetry.position.above_home < FLARE_HEIGHT)
        landing = self._phase in (Phase.LANDING, Phase.LANDED)
        settled = now - self._entered >= PRIMING_TIME  # and time enough for news of the vehicle
        holds = {
            Event.LINK_LOST: not telemetry.linked(now),
            Event.TAKEN_OVER: bool(takeover),
            Event.GAVE_UP: requests.overdue(now),
            Event.REBOOTED: telemetry.booted >= self._entered and not telemetry.armed,
            Event.LINKED: telemetry.linked(now),
            Event.START: self._start_pending and fit,
            Event.START_REFUSED: self._start_pending and not fit,
            Event.FIT: fit,
            Event.UNFIT: not fit,
            Event.CALLED_OFF: not wanted and not telemetry.flying,
            Event.PRIMED: settled,
            Event.IN_OFFBOARD: telemetry.mode == Mode.OFFBOARD and requests.tries > 0,
            Event.ARMED: telemetry.armed,
            Event.DISARMED: not telemetry.armed and settled,
            Event.AIRBORNE: telemetry.flying,
            Event.NEAR_GROUND: landing and (low or telemetry.on_ground),
            Event.BLIND_LANDING: landing and now - self._located > BLIND_TIME,
            Event.ON_GROUND: not telemetry.armed
            or (settled and requests.landing and telemetry.on_ground),
            Event.IN_DOUBT: doubt,
            Event.DOUBT_CLEARED: not doubt,
        }
        return {event for event, held in holds.items() if held}

    def _explain(self, event: Event, takeover: str | None, now: float) -> str:
        if event is Event.START_REFUSED:
            return f"start refused: {'; '.join(self._obstacles(now))}"
        if event is Event.LINK_LOST:
            return "the link to PX4 was lost"
        cause = REQUESTS[self.state].failure if event is Event.GAVE_UP else takeover
        said = "; ".join(self.telemetry.warnings(now))
        return f"{cause} (PX4: {said})" if said else f"{cause}"

    def _setpoint(self, now: float, dt: float) -> Command:
        state, position = self.state, self.telemetry.position
        command = self._command if state is State.MISSION else Command()
        if state is State.TAKEOFF and now - self._commanded <= self._agent_timeout:
            command = Command(vz=self._command.vz)
        if state not in (State.MISSION, State.HOLD):
            self._tracker.anchor()
        elif now - self._reset < RESET_TIME:
            self._tracker.expect_jump()
        if self.pose and self.mission.above_ground(self.pose).z < self._drone.sensor.band.min:
            command = command._replace(vz=max(command.vz, -LOW_DESCENT))
        velocity = frames.velocity_in_map(position) if position else (0.0, 0.0, 0.0)
        return self._tracker.setpoint(command, self.pose, velocity, dt)
