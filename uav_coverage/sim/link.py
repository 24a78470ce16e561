"""The radio between drones: every message is late by `delay`, and some are lost."""

import random
from collections import deque
from collections.abc import Iterator
from typing import Generic, TypeVar

from uav_coverage.sim.settings import Simulation

Message = TypeVar("Message")


class Link(Generic[Message]):
    def __init__(self, settings: Simulation, receiver: str = "") -> None:
        self._delay, self._loss = settings.delay, settings.loss
        self._random = random.Random(f"{settings.seed} {receiver}")
        self._under_way: deque[tuple[float, Message]] = deque()

    def send(self, message: Message, now: float) -> None:
        self._under_way.append((now + self._delay, message))

    def arrivals(self, now: float) -> Iterator[tuple[float, Message]]:
        """Yield the messages that are due, each with its time of arrival."""
        while self._under_way and self._under_way[0][0] <= now + 1e-9:
            yield self._under_way.popleft()

    def gets_through(self) -> bool:
        """Draw the fate of one message to one receiver."""
        return self._random.random() >= self._loss
