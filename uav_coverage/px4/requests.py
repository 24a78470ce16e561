"""The commands that change PX4's mode or arm it, sent so as not to overrule a pilot.

PX4 obeys a command whoever is flying, and its own heartbeat comes only once a second. It does send
one more whenever it is asked, so a command goes out only on the tick that brings a heartbeat.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from uav_coverage.px4.link import Link
from uav_coverage.px4.machine import STREAMING, State
from uav_coverage.px4.telemetry import Mode, Telemetry

WATCH_PERIOD = 0.19  # s between heartbeats while the bridge has the vehicle
LONGEST_TICK = 0.16  # s; after a longer one, a heartbeat that was waiting may be out of date


class Request(NamedTuple):
    """How a state's command is repeated until a heartbeat confirms it."""

    send: Callable[[Link], None]
    interval: float
    failure: str


TRIES = 5
REQUESTS = {
    State.OFFBOARD: Request(
        lambda link: link.set_mode(Mode.OFFBOARD), 1.0, "PX4 did not enter Offboard"
    ),
    State.ARMING: Request(lambda link: link.arm(True), 2.0, "PX4 refused to arm"),
    State.LAND: Request(lambda link: link.set_mode(Mode.LAND), 1.0, "PX4 did not enter Land"),
    State.DISARM: Request(lambda link: link.arm(False), 2.0, "PX4 did not disarm"),
}


class Requests:
    def __init__(self, link: Link, telemetry: Telemetry) -> None:
        self._link, self._telemetry = link, telemetry
        self._state, self._entered, self._asked = State.LINK, -math.inf, -math.inf
        #: How often this state's command has been sent.
        self.tries = 0

    def enter(self, state: State, now: float) -> None:
        self._state, self._entered, self.tries = state, now, 0

    @property
    def landing(self) -> bool:
        """Whether PX4 has entered Land as asked. Any other confirmation ends its state."""
        return self._state is State.LAND and self._telemetry.mode == Mode.LAND

    def overdue(self, now: float) -> bool:
        request = self._pending()
        return bool(request and now - self._entered > TRIES * request.interval)

    def tick(self, now: float, dt: float) -> None:
        """Call it once the heartbeats of this tick have had their effect on the state."""
        request, state = self._pending(), self._state
        if self._telemetry.heartbeat_at == now and dt <= LONGEST_TICK:
            if request and self.tries < TRIES:
                if now - self._entered >= self.tries * request.interval:
                    self.tries += 1
                    request.send(self._link)
            elif state in (State.CHECKS, State.RELEASED) and self._stranded():
                self._link.set_mode(Mode.HOLD)
        watching = state in STREAMING or state is State.LAND
        if request or (watching and now - self._asked >= WATCH_PERIOD):
            self._asked = now
            self._link.ask_for_heartbeat()

    def _pending(self) -> Request | None:
        return None if self.landing else REQUESTS.get(self._state)

    def _stranded(self) -> bool:
        """A landing or a refusal leaves PX4 in Offboard, never to be ready without setpoints."""
        telemetry = self._telemetry
        return telemetry.mode == Mode.OFFBOARD and not telemetry.armed and not telemetry.passing
