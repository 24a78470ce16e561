"""Gazebo's time, asked of the PX4 instances that run in step with it."""

from uav_coverage.px4.link import Link
from uav_coverage.px4.transport import open_transport

RATE = 50.0  # Hz of simulated time at most; every node pays for each tick that it hears
#: Where SITL's instance 0 listens for a camera. The bridge and a ground station have other links.
FIRST_PORT = 14280
PATIENCE = 10  # unanswered questions, after which every instance is asked


class SimulationTime:
    """Any one instance is enough, so the time goes on when some have died."""

    def __init__(self, instances: int, first_port: int = FIRST_PORT) -> None:
        self._links = [
            Link(open_transport(f"udpout::{first_port + i}"), i + 1) for i in range(instances)
        ]
        self._source, self._unanswered = self._links[0], 0
        #: In seconds. It is 0 until an instance has told it, and never goes back.
        self.time = 0.0

    def advance(self) -> bool:
        """Read the answers, ask again, and return whether the time has moved on."""
        latest = self.time
        for link in self._asked():
            for message in link.receive():
                if message.get_type() == "TIMESYNC" and message.tc1:
                    latest = max(latest, message.tc1 / 1e9)
                    self._source, self._unanswered = link, 0
        self._unanswered += 1
        for link in self._asked():
            link.ask_for_time()
        moved = latest - self.time > 0.75 / RATE  # the answers do not fall on round times
        if moved:
            self.time = latest
        return moved

    def close(self) -> None:
        for link in self._links:
            link.close()

    def _asked(self) -> list[Link]:
        return self._links if self._unanswered > PATIENCE else [self._source]
