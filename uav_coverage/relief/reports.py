"""What each drone tells the others of its duty, and its bytes."""

import math
import struct
from enum import Enum
from typing import NamedTuple

SUBJECT = "relief"
NOBODY = -1


class Duty(Enum):
    """The value is the word in the drone's status."""

    OFF = "off"  # on the ground or with its pilot, and not to be called
    UNCLEARED = "uncleared"  # it has landed, and someone may be at it
    SPARE = "spare"
    CALLED = "called"  # it answers a call, and waits a moment for a rival before it lifts
    RELIEVING = "relieving"  # on its way to a tired drone
    WORKING = "working"
    HELD = "held"  # by the operator; it keeps its place
    LEAVING = "leaving"


class Report(NamedTuple):
    duty: Duty
    stood_down: bool  # the operator's last order to it was hold, home or land
    relieves: int  # the drone whose place it is taking, or has just taken
    charge: float  # 1 if it is not known
    left: float  # s until it must leave; infinite if that is not known
    stint: float  # s that a full charge lets it work; likewise
    watch: float  # s since the fleet was first started, as far as it knows; negative before


_LAYOUT = struct.Struct("<B?i4f")
_DUTIES = list(Duty)


def encode(report: Report) -> bytes:
    return _LAYOUT.pack(_DUTIES.index(report.duty), *report[1:])


def decode(data: bytes, drones: int) -> Report | None:
    """Return None for anything but a report from a fleet of so many."""
    if len(data) != _LAYOUT.size:
        return None
    duty, stood_down, relieves, *numbers = _LAYOUT.unpack(data)
    if duty >= len(_DUTIES) or not NOBODY <= relieves < drones or any(map(math.isnan, numbers)):
        return None
    return Report(_DUTIES[duty], stood_down, relieves, *numbers)
