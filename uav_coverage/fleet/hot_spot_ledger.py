"""Every place that is or was a hot spot. Any two copies merge, in any order, to the same one.

A place counts how often it has been added or removed, so an odd count means that it is a hot spot.
Merging keeps the higher count, and so a copy that missed a removal cannot undo it.
"""

from collections.abc import Mapping
from typing import NamedTuple

MOST_HOT_SPOTS = 64
MOST_REMOVALS = 512  # that are remembered


class Entry(NamedTuple):
    edits: int = 0
    #: Of the latest request that changed it, or 0. A request can arrive after a copy that has
    #: already obeyed it, and this tells it from a new one.
    stamp: float = 0.0

    @property
    def live(self) -> bool:
        return self.edits % 2 == 1


class Ledger:
    def __init__(self) -> None:
        self.entries: dict[complex, Entry] = {}

    @property
    def points(self) -> tuple[complex, ...]:
        return tuple(point for point, entry in self.entries.items() if entry.live)

    def add(self, point: complex, stamp: float) -> None:
        entry = self.entries.get(point, Entry())
        if not entry.live and not 0 < stamp <= entry.stamp:
            self._flip(point, stamp)

    def remove(self, near: complex, reach: float, stamp: float) -> None:
        """Remove the nearest hot spot, unless a nearer one has gone on this very request."""
        meant = [p for p, entry in self.entries.items() if entry.live or entry.stamp >= stamp]
        point = min(meant, key=lambda point: abs(point - near), default=None)
        if point is not None and abs(point - near) <= reach and self.entries[point].live:
            self._flip(point, stamp)

    def merge(self, theirs: Mapping[complex, Entry]) -> None:
        news = {p: entry for p, entry in theirs.items() if entry > self.entries.get(p, Entry())}
        if not news:
            return
        self.entries.update({point: entry for point, entry in news.items() if not entry.live})
        live = set(self.points)
        for point, entry in news.items():
            if entry.live and (point in live or len(live) < MOST_HOT_SPOTS):
                self.entries[point] = entry
                live.add(point)
        removed = sorted((e.stamp, p.real, p.imag) for p, e in self.entries.items() if not e.live)
        for _, x, y in removed[:-MOST_REMOVALS]:
            del self.entries[complex(x, y)]

    def _flip(self, point: complex, stamp: float) -> None:
        entry = self.entries.get(point, Entry())
        self.merge({point: Entry(entry.edits + 1, max(entry.stamp, stamp))})
