"""What the simulator adds to a mission. No controller reads this."""

from dataclasses import dataclass
from typing import Literal

from uav_coverage.fleet.lifecycle import Order


@dataclass(frozen=True)
class Event:
    time: float
    kind: Literal["fail", "join"]
    name: str


@dataclass(frozen=True)
class TimedOrder:
    time: float
    order: Order
    name: str | None  # None for the whole fleet


@dataclass(frozen=True)
class Battery:
    endurance: float  # s from full to empty, in the air
    turnaround: float = 0.0  # s on the pad, after which it is full
    spread: float = 0.0  # between the shortest and the longest endurance, as a share of the mean


@dataclass(frozen=True)
class Simulation:
    duration: float = 300.0
    step: float = 0.1
    lag: float = 0.0
    position_noise: float = 0.0
    delay: float = 0.0
    loss: float = 0.0
    seed: int = 0
    events: tuple[Event, ...] = ()  # in order of time
    orders: tuple[TimedOrder, ...] = ()  # likewise
    battery: Battery | None = None

    @property
    def late(self) -> frozenset[str]:
        """The drones whose first event is to join, and so are absent at the start."""
        first = {event.name: event.kind for event in reversed(self.events)}
        return frozenset(name for name, kind in first.items() if kind == "join")
