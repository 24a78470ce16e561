"""Whether a drone on its pad may be called. Someone may be changing its battery."""

import math

from uav_coverage.fleet.lifecycle import Order

LISTENING = 2.5  # s in which a new agent hears whether the watch began without it


class Clearance:
    def __init__(self, unattended: bool) -> None:
        self._unattended = self._granted = unattended
        self.cleared = True
        #: True after a start, False after any other order, and None if it goes by the others.
        self.on_call: bool | None = None
        #: When the fleet was first started, and when this agent was, as far as it knows.
        self.watch_began = self._born = math.inf

    def wake(self, now: float) -> None:
        self._born = min(self._born, now)

    def is_listening(self, now: float) -> bool:
        return not self._unattended and now - self._born < LISTENING

    def hear_watch(self, began: float) -> None:
        """An agent that is younger than the watch has rebooted, as it does in a battery change."""
        if began < self._born - LISTENING and self.watch_began == math.inf:
            self.revoke()
        if self.watch_began == math.inf:
            self.watch_began = began

    def hear_order(self, order: Order, now: float) -> None:
        self.on_call = order is Order.START
        if self.on_call:
            self.watch_began = min(self.watch_began, now)

    def join_watch(self) -> None:
        """The watch goes on. Only the operator's own word to this drone makes it a spare."""
        if self.on_call is None and self.cleared and self._granted:
            self.on_call = True

    def revoke(self) -> None:
        if self._unattended:
            self.grant()
        else:
            self.cleared = False

    def grant(self) -> None:
        """One that was sent home by itself is a spare again, unless the others were stopped too."""
        self.cleared, self._granted, self.on_call = True, True, self.on_call or None
