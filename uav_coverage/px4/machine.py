"""The flight state machine. An event that a state does not list changes nothing."""

from enum import Enum, auto


class State(Enum):
    LINK = "link"  # waiting for the autopilot
    CHECKS = "checks"  # linked, but not fit to start
    READY = "ready"
    PRIMING = "priming"  # streaming setpoints, which PX4 wants before it accepts Offboard
    OFFBOARD = "offboard"  # asking for the mode
    ARMING = "arming"
    TAKEOFF = "takeoff"
    MISSION = "mission"
    HOLD = "hold"  # still in Offboard, standing still: the agent is silent or the fix is lost
    LAND = "land"  # PX4's own Land mode, for the last metres or without a fix
    DISARM = "disarm"
    RELEASED = "released"  # latched: sends nothing until the operator starts it again


class Event(Enum):
    """When several hold at once, the first that the state lists is taken."""

    LINK_LOST = auto()
    TAKEN_OVER = auto()  # by a pilot, a ground station or a failsafe
    GAVE_UP = auto()  # the state's command went unconfirmed, however often it was sent
    REBOOTED = auto()  # on the ground, as for a new battery, which ends any take-over
    LINKED = auto()
    START = auto()  # from the operator, with every check passed
    START_REFUSED = auto()
    FIT = auto()
    UNFIT = auto()
    CALLED_OFF = auto()  # still on the ground, and the agent no longer wants to take off
    PRIMED = auto()
    IN_OFFBOARD = auto()
    ARMED = auto()
    DISARMED = auto()
    AIRBORNE = auto()
    NEAR_GROUND = auto()  # during a landing
    BLIND_LANDING = auto()  # it is to land, and the agent cannot do that without a pose
    ON_GROUND = auto()
    IN_DOUBT = auto()
    DOUBT_CLEARED = auto()


S, E = State, Event
_IDLE = {E.LINK_LOST: S.LINK, E.TAKEN_OVER: S.RELEASED, E.START_REFUSED: S.RELEASED}
_YIELD = dict.fromkeys((E.LINK_LOST, E.TAKEN_OVER, E.GAVE_UP), S.RELEASED)

TABLE: dict[State, dict[Event, State]] = {
    S.LINK: {E.LINKED: S.CHECKS, E.START_REFUSED: S.RELEASED},
    S.CHECKS: {**_IDLE, E.START: S.PRIMING, E.FIT: S.READY},
    S.READY: {**_IDLE, E.START: S.PRIMING, E.UNFIT: S.CHECKS},
    S.PRIMING: {**_YIELD, E.CALLED_OFF: S.DISARM, E.PRIMED: S.OFFBOARD},
    S.OFFBOARD: {**_YIELD, E.CALLED_OFF: S.DISARM, E.IN_OFFBOARD: S.ARMING},
    S.ARMING: {**_YIELD, E.CALLED_OFF: S.DISARM, E.ARMED: S.TAKEOFF},
    # It may have left the ground since it last said, so from here on it is landed, not disarmed.
    S.TAKEOFF: {**_YIELD, E.CALLED_OFF: S.LAND, E.AIRBORNE: S.MISSION},
    S.MISSION: {**_YIELD, E.NEAR_GROUND: S.LAND, E.IN_DOUBT: S.HOLD},
    S.HOLD: {**_YIELD, E.NEAR_GROUND: S.LAND, E.BLIND_LANDING: S.LAND, E.DOUBT_CLEARED: S.MISSION},
    S.LAND: {**_YIELD, E.ON_GROUND: S.DISARM},
    S.DISARM: {**_YIELD, E.DISARMED: S.CHECKS},
    S.RELEASED: {E.REBOOTED: S.LINK, E.START: S.PRIMING},
}

#: The states in which setpoints are sent. In any other, PX4 cannot be in Offboard for long.
STREAMING = frozenset({S.PRIMING, S.OFFBOARD, S.ARMING, S.TAKEOFF, S.MISSION, S.HOLD})


def transition(state: State, events: set[Event]) -> tuple[State, Event | None]:
    event = next((event for event in Event if event in events and event in TABLE[state]), None)
    return (TABLE[state][event], event) if event else (state, None)
