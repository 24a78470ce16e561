"""The page's edits of the hot spots, carried from the server's thread to the node's."""

import asyncio
from concurrent.futures import Future
from queue import SimpleQueue

from uav_coverage.fleet.hot_spots import HotSpots

PATIENCE = 3.0  # s, after which an edit that has not been made never will be


class SpotEdits:
    def __init__(self, hot_spots: HotSpots) -> None:
        self._hot_spots = hot_spots
        self._asked: SimpleQueue[tuple[str, complex, Future[str | None]]] = SimpleQueue()

    async def ask(self, edit: str, point: complex) -> str | None:
        """Wait for `carry_out`, and return why the edit was refused, if it was."""
        answer: Future[str | None] = Future()
        self._asked.put((edit, point, answer))
        try:
            return await asyncio.wait_for(asyncio.wrap_future(answer), PATIENCE)
        except asyncio.TimeoutError:
            return "the server is too busy, or its clock has stopped"

    def carry_out(self, stamp: float) -> None:
        while not self._asked.empty():
            edit, point, answer = self._asked.get()
            if answer.set_running_or_notify_cancel():
                answer.set_result(self._make(edit, point, stamp))

    def _make(self, edit: str, point: complex, stamp: float) -> str | None:
        spots = self._hot_spots
        if edit == "add":
            refusal = spots.refusal(point)
            spots.add([point])  # unstamped, since it is new whatever the other clocks say
            return refusal
        removed = spots.remove(spots.points if edit == "clear" else [point], stamp)
        return None if removed or edit == "clear" else "there is none there"
