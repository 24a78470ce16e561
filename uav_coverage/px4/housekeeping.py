"""The chores of a link: heartbeats, streams and parameters."""

import math

from uav_coverage.px4.link import Link
from uav_coverage.px4.preflight import GROUND_LINK_ACTION, RULES
from uav_coverage.px4.telemetry import Telemetry

PERIOD = 1.0
ROUNDS_BETWEEN_READS = 5  # so that a parameter that is corrected on the ground is noticed
MOST_WRITES = 5  # of each parameter


class Housekeeping:
    def __init__(self, link: Link, telemetry: Telemetry, simulated: bool) -> None:
        """Only a `simulated` vehicle ever has a parameter changed."""
        self._link, self._telemetry, self._simulated = link, telemetry, simulated
        self._done = -math.inf
        self._rounds = 0
        self._writes = dict.fromkeys(RULES, 0)

    def tick(self, now: float) -> None:
        if now - self._done < PERIOD:
            return
        link, telemetry = self._link, self._telemetry
        rebooted, self._done = telemetry.booted > self._done, now
        # PX4 gives its reasons only to a ground station. Passing for one could hide the loss of
        # the real one, so it does so only on the ground, and only if no failsafe depends on that.
        harmless = telemetry.parameters.get(GROUND_LINK_ACTION) == 0
        link.heartbeat(as_ground_station_too=harmless and not telemetry.armed)
        if rebooted or not telemetry.heard_of(now):  # whatever answers next may be another
            self._rounds, self._writes = 0, dict.fromkeys(RULES, 0)
            telemetry.parameters.clear()
            telemetry.hardware = None
            return
        again = self._rounds % ROUNDS_BETWEEN_READS == 0
        if self._rounds == 0 or (again and not telemetry.located(now)):
            link.ask_for_streams()
        if telemetry.hardware is None:
            link.ask_for_version()
        if again and not telemetry.armed and not telemetry.would_arm(now):
            link.ask_why_not_ready()
        for name in RULES:
            if (
                again
                if name in telemetry.parameters
                else again or self._rounds < ROUNDS_BETWEEN_READS
            ):
                link.read_parameter(name)
        if self._simulated and telemetry.hardware is False:
            self._set_up_simulation()
        self._rounds += 1

    def _set_up_simulation(self) -> None:
        """Each value is read back: PX4 answers a write with what it has stored."""
        for name, rule in RULES.items():
            value = self._telemetry.parameters.get(name)
            wrong = value is not None and not rule.holds(value)
            if wrong and rule.simulated is not None and self._writes[name] < MOST_WRITES:
                self._writes[name] += 1
                self._link.write_parameter(name, rule.simulated)
