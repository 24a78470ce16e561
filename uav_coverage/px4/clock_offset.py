"""Another clock's times on ours, so that a pose keeps the moment at which it was measured."""

from collections import deque

WINDOW = 5.0  # s; long enough to hold a prompt message, and too short for two clocks to drift
SAME_CLOCK = 2.0  # s within which two clocks that follow a simulation are taken to be one


class ClockOffset:
    """The quickest message of late is taken to have had no delay."""

    def __init__(self, simulated_time: bool = False) -> None:
        self._simulated_time = simulated_time
        self._samples: deque[tuple[float, float]] = deque()

    def local(self, remote: float, arrived: float) -> float:
        """Take in a message's stamp and its arrival, and return the stamp on our clock."""
        samples = self._samples
        if samples and remote <= samples[-1][0]:  # it has restarted, or it does not stamp at all
            samples.clear()
        samples.append((remote, arrived))
        while arrived - samples[0][1] > WINDOW:
            samples.popleft()
        if self._simulated_time and abs(arrived - remote) < SAME_CLOCK:
            return remote
        return remote + min(ours - theirs for theirs, ours in samples)

    def pace(self, now: float) -> float | None:
        """Return how many of its seconds pass in one of ours, if that is known."""
        if not self._samples or now - self._samples[-1][1] > WINDOW:
            return None
        (first, began), (last, ended) = self._samples[0], self._samples[-1]
        return (last - first) / (ended - began) if ended - began > WINDOW / 2 else None
