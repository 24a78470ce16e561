"""An even sample of a stream of unknown length."""

from typing import Generic, TypeVar

Item = TypeVar("Item")


class Thinned(Generic[Item]):
    """Keeps at most about `most` items, and always the first and the latest."""

    def __init__(self, most: int) -> None:
        self._most, self._stride, self._seen = most, 1, 0
        self._kept: list[Item] = []
        self._latest: list[Item] = []

    def add(self, item: Item) -> None:
        if len(self._kept) >= self._most:
            self._kept, self._stride = self._kept[::2], self._stride * 2
        if self._seen % self._stride:
            self._latest = [item]
        else:
            self._kept.append(item)
            self._latest = []
        self._seen += 1

    def items(self) -> list[Item]:
        return self._kept + self._latest
