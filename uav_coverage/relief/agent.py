"""An agent that works in shifts. Everything that flies is still the plain agent's."""

import math
from collections.abc import Callable

from uav_coverage.agent.agent import Agent
from uav_coverage.fleet.lifecycle import FLYING, WATCHING, Order, Phase, VehicleState
from uav_coverage.fleet.mission import Mission
from uav_coverage.fleet.peers import POSE_TIMEOUT, Beacon, Note, PeerTable, Signal
from uav_coverage.geometry.types import Pose
from uav_coverage.laws import catalogue
from uav_coverage.laws.interface import Law, Onboard
from uav_coverage.objective.local_gradient import Neighbourhood
from uav_coverage.relief import reports
from uav_coverage.relief.approach import Approach
from uav_coverage.relief.clearance import Clearance
from uav_coverage.relief.endurance import Endurance, flight_time
from uav_coverage.relief.noticeboard import Noticeboard
from uav_coverage.relief.reports import NOBODY, SUBJECT, Duty, Report
from uav_coverage.relief.rota import Rota

REVIEW_PERIOD = 0.49
# A spare waits this long after a start, for the others to get theirs; and so long for a rival once
# it has answered a call. Five reports go out meanwhile.
MUSTER_TIME = CLAIM_TIME = 2.4
HANDOVER_TIME = 25.0  # s to lift off and to come alongside, beyond the flight itself
SURPLUS_TIME = 15.0  # s for which too many must have worked, before one leaves
TAKEN_OVER = "a pilot or a failsafe has had it; restart its autopilot, and then clear it"


def new_agent(
    mission: Mission,
    name: str,
    period: float,
    heard: PeerTable | None = None,
    build_law: Callable[[Onboard], Law] = catalogue.build_law,
) -> Agent:
    return (ShiftAgent if mission.relief else Agent)(mission, name, period, heard, build_law)


class ShiftAgent(Agent):
    def _set_up(self, onboard: Onboard) -> None:
        self._onboard, self._own_law = onboard, self.law
        self._clearance = Clearance(bool(self.mission.relief and self.mission.relief.unattended))
        self._endurance = Endurance(self.mission, self.index)
        self._board = Noticeboard(self.mission, self.index)
        self._relieves, self._left, self._stint = NOBODY, math.inf, math.inf
        self._called: float | None = None  # when it answered a call that it has not lifted for
        self._too_many: float | None = None  # since when
        self._reviewed = self._told = self._mustered = -math.inf
        self._flown = self._in_the_air = self._off_shift = False

    @property
    def talks(self) -> bool:
        return True

    @property
    def duty(self) -> str:
        return self._duty(self._reviewed).value

    @property
    def stood_down(self) -> bool:
        return self._clearance.on_call is False

    def rota(self, now: float) -> str:
        return self._board.in_words(self._report(now), now)

    def close(self) -> None:
        self._own_law.close()

    def hear_vehicle(self, state: VehicleState, now: float) -> None:
        super().hear_vehicle(state, now)
        self._endurance.observe(state.charge, state.flying, now)

    def hear_note(self, note: Note, now: float) -> None:
        sender = self.mission.index.get(note.sender, self.index)
        if sender == self.index:
            return
        if note.subject != SUBJECT:
            self._own_law.hear(sender, note.data, now)
        elif report := reports.decode(note.data, len(self.mission.drones)):
            self._board.pin(sender, report, now)
            self._clearance.wake(now)
            if report.watch >= 0:
                self._clearance.hear_watch(now - report.watch)

    def tell(self, now: float) -> list[Note]:
        notes = super().tell(now)
        if now - self._told >= REVIEW_PERIOD:
            self._told = now
            notes.append(Note(self.name, SUBJECT, reports.encode(self._report(now))))
        return notes

    def announce(self, now: float) -> list[Beacon]:
        """On its way out it is not coverage yet, and until it is cleared nobody flies over it."""
        swaps = {} if self._clearance.cleared else {Signal.GROUNDED: Signal.ATTENDED}
        if self.law is not self._own_law:
            swaps[Signal.COVERING] = Signal.IDLE
        return [b._replace(signal=swaps.get(b.signal, b.signal)) for b in super().announce(now)]

    def refusal(self, now: float) -> str | None:
        if not self._clearance.cleared and not self._airborne():
            return f"skipped until it is cleared: uav-coverage clear --name {self.name}"
        if self._clearance.is_listening(now) and not self._airborne():
            return "it has only just started, and still listens to the fleet"
        return super().refusal(now)

    def obey(self, order: Order, now: float) -> tuple[bool, str]:
        """On the ground, a start makes it a spare. It lifts off only when the rota calls it."""
        self._clearance.wake(now)
        if order is Order.CLEAR:
            if self._airborne() or self.phase in FLYING:
                return False, "it is flying"
            if self.vehicle and self.vehicle.taken_over:
                return False, TAKEN_OVER
            self._notice_landing()
            self._clearance.grant()
            self._muster(now)
            return True, "cleared"
        if order is not Order.START:
            self._clearance.hear_order(order, now)
            self._called, self._relieves = None, NOBODY
            self._fly_by(self._own_law)
            return super().obey(order, now)
        self._notice_landing()
        if self._off_shift and self.phase in (Phase.HOMING, Phase.LANDING):
            self._clearance.hear_order(order, now)
            return True, self.phase.value
        if self._airborne() or self.phase in FLYING:
            accepted, reply = super().obey(order, now)
        elif self.vehicle and self.vehicle.taken_over:
            accepted, reply = False, TAKEN_OVER
        elif (refusal := self.refusal(now)) and not (self._flown and self._clearance.cleared):
            accepted, reply = False, refusal
        else:
            accepted, reply, self.started = True, Duty.SPARE.value, True
            self._muster(now)
        if accepted:
            self._clearance.hear_order(order, now)
        return accepted, reply

    def look(self, now: float) -> Neighbourhood | None:
        self._clearance.wake(now)
        if now - self._reviewed >= REVIEW_PERIOD:
            self._reviewed = now
            self._notice_landing()
            if self.phase in WATCHING and self.pose:
                self._review_in_the_air(self.pose, now)
            elif self.phase not in FLYING:
                self._review_on_the_pad(now)
        return super().look(now)

    def _muster(self, now: float) -> None:
        """The operator's word to a drone on its pad also ends a take-over that is past."""
        self._mustered = now
        if self.phase is Phase.MANUAL:
            self._enter(Phase.LANDED)

    def _duty(self, now: float) -> Duty:
        if self.phase is Phase.HOLDING:
            return Duty.HELD
        if self.phase in WATCHING:
            return Duty.WORKING if self.law is self._own_law else Duty.RELIEVING
        if self.phase in FLYING:
            return Duty.LEAVING
        if self._airborne():
            return Duty.OFF
        if not self._clearance.cleared:
            return Duty.UNCLEARED
        if self._called is not None:
            return Duty.CALLED
        fit = self._clearance.on_call and self.phase is not Phase.MANUAL and not self.refusal(now)
        return Duty.SPARE if fit else Duty.OFF

    def _report(self, now: float) -> Report:
        clearance, charge = self._clearance, self._endurance.charge
        left = self._left - (now - self._reviewed) if self.phase in WATCHING else math.inf
        watch = max(now - clearance.watch_began, -1.0)
        known = 1.0 if charge is None else charge
        return Report(
            self._duty(now), self.stood_down, self._relieves, known, left, self._stint, watch
        )

    def _notice_landing(self) -> None:
        flying = self._airborne()
        if self._in_the_air and not flying and self.phase not in FLYING:
            self._in_the_air = self._off_shift = False
            self._flown, self._relieves = True, NOBODY
            self._fly_by(self._own_law)
            self._clearance.revoke()
        self._in_the_air |= flying or self.phase in FLYING

    def _review_on_the_pad(self, now: float) -> None:
        clearance = self._clearance
        if now - self._located > POSE_TIMEOUT and self.pose and clearance.watch_began < now:
            clearance.revoke()  # its autopilot has gone silent: someone has pulled the battery
        rota = self._board.rota(self._report(now), now)
        if rota.runs():
            clearance.join_watch()
        duty, unsure = self._duty(now), self._board.unsure(now)
        if duty is Duty.CALLED and self._called is not None:
            if unsure or self.refusal(now) or rota.is_surplus(self.index):
                self._called, self._relieves, self._departure.asked = None, NOBODY, None
            elif now - self._called > CLAIM_TIME and self._departure.asked is None:
                self._lift_off(rota, now)
        elif duty is Duty.SPARE and not unsure and now - self._mustered > MUSTER_TIME:
            rota = self._board.rota(self._report(now), now)
            if (call := rota.call_for(self.index, self._lead_time)) is not None:
                self._called, self._relieves = now, call
        else:
            self._called = None

    def _lead_time(self, tired: int) -> float:
        there = self.heard.peers[self.mission.names[tired]].pose
        return flight_time(self.mission, self.pose or there, there) + HANDOVER_TIME

    def _lift_off(self, rota: Rota, now: float) -> None:
        tired = self.heard.peers[self.mission.names[self._relieves]]
        relieving = self._relieves in rota.working
        self._fly_by(Approach(self._onboard, tired) if relieving else self._own_law)
        self._relieves, self._left = self._relieves if relieving else NOBODY, math.inf
        self._obey_start(Phase.TAKEOFF, now)

    def _review_in_the_air(self, pose: Pose, now: float) -> None:
        self._called, endurance = None, self._endurance
        self._left = endurance.time_left(pose)
        if endurance.drain and endurance.charge is not None:
            self._stint = self._left + (1 - endurance.charge) / endurance.drain
            pad = self.mission.drones[self.index].pose._replace(z=0.0)
            self._stint -= flight_time(self.mission, pad, pose) + HANDOVER_TIME
        rota = self._board.rota(self._report(now), now)
        if isinstance(self.law, Approach):
            if rota.is_surplus(self.index):
                self._leave()
            elif self._relieves not in rota.working or self.law.arrived(pose, now):
                place = self.law.place(now)
                self._fly_by(self._own_law)
                self.law.begin(place, now, False)
            elif self._left <= 0:
                self._leave()
            return
        if self._relieves != NOBODY and not self._board.is_in_place(self._relieves, now):
            self._relieves = NOBODY
        self._too_many = (self._too_many or now) if rota.is_one_too_many(self.index) else None
        relieved = self.index not in rota.working
        crowded = now - (self._too_many or now) > SURPLUS_TIME
        spent = self._left <= 0 and not self._off_shift  # only once, so the operator can overrule
        if spent or (self.phase is not Phase.HOLDING and (relieved or crowded)):
            self._leave()

    def _leave(self) -> None:
        self._off_shift, self._relieves = True, NOBODY
        self._fly_by(self._own_law)
        self._enter(Phase.HOMING)

    def _fly_by(self, law: Law) -> None:
        if law is not self.law:
            self.law = self._pilot.law = law
            self._announce_at_once()
