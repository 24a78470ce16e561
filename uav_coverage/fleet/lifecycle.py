"""The phases of a mission, and the operator's orders that move a drone between them."""

from dataclasses import dataclass
from enum import Enum


class Phase(Enum):
    WAITING = "waiting"  # for its first start
    TAKEOFF = "takeoff"
    COVERING = "covering"
    HOLDING = "holding"
    HOMING = "homing"  # back to its pad, to land there
    LANDING = "landing"
    LANDED = "landed"
    MANUAL = "manual"  # a pilot or a failsafe has the vehicle


class Order(Enum):
    """The value is the name of the service."""

    START = "start"
    HOLD = "hold"
    LAND = "land"
    HOME = "home"
    CLEAR = "clear"  # under relief: nobody is at the landed drone any more


#: What the whole fleet can be told at once. A drone is cleared by whoever has just left it.
FLEET_ORDERS = tuple(order for order in Order if order is not Order.CLEAR)

_IN_THE_AIR = {Order.HOLD: Phase.HOLDING, Order.LAND: Phase.LANDING, Order.HOME: Phase.HOMING}

#: The phase that each order leads to. An order that is not listed is refused. A drone that
#: is in the air when it should not be, as after a restart, takes orders as a holding one does.
ON_ORDER: dict[Phase, dict[Order, Phase]] = {
    Phase.WAITING: {Order.START: Phase.TAKEOFF, **dict.fromkeys(_IN_THE_AIR, Phase.WAITING)},
    Phase.TAKEOFF: {Order.START: Phase.TAKEOFF, **_IN_THE_AIR},
    Phase.COVERING: {Order.START: Phase.COVERING, **_IN_THE_AIR},
    Phase.HOLDING: {Order.START: Phase.TAKEOFF, **_IN_THE_AIR},
    Phase.HOMING: {Order.START: Phase.TAKEOFF, **_IN_THE_AIR},
    Phase.LANDING: {Order.START: Phase.TAKEOFF, **_IN_THE_AIR},
    Phase.LANDED: {Order.START: Phase.TAKEOFF, **dict.fromkeys(_IN_THE_AIR, Phase.LANDED)},
    Phase.MANUAL: {Order.START: Phase.TAKEOFF},
}

#: Below this share of its lowest altitude a drone is on the ground, unless its driver knows better.
STANDING = 0.05
#: The phases in which the agent commands the vehicle.
FLYING = frozenset(Phase) - {Phase.WAITING, Phase.LANDED, Phase.MANUAL}
#: The phases in which the others count on it for coverage.
WATCHING = frozenset({Phase.TAKEOFF, Phase.COVERING, Phase.HOLDING})


@dataclass(frozen=True)
class VehicleState:
    """What a vehicle's driver may tell its agent."""

    ready: bool = True  # it would accept a start
    flying: bool = False
    taken_over: bool = False  # it no longer follows the agent, and will not until a new start
    low_battery: bool = False
    touching_down: bool = False  # it is in the last of a landing, which only its pilot can stop
    reason: str = ""
    #: The last start that it has seen, if it tells, so that old news is not taken for new.
    start_id: str | None = None
    charge: float | None = None  # from 0 to 1
    kinematic: bool = False  # it is simulated, and leaves the air when it fails
