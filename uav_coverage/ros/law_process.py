"""A user's law in a process of its own, so that the agent outlives its hanging or crashing.

A thread would not do: a law that spins, or sticks in compiled code, holds the interpreter's lock.
"""

import math
import multiprocessing
import signal
import subprocess
import sys
from multiprocessing.connection import Connection

from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.laws.catalogue import build_law
from uav_coverage.laws.custom.calling import Answer, call, instance_of
from uav_coverage.laws.custom.law import CustomLaw
from uav_coverage.laws.custom.loading import load_class
from uav_coverage.laws.custom.view import View
from uav_coverage.laws.interface import Fault, Law, LawError, Onboard
from uav_coverage.stopping import end_with_parent

WAIT = 0.3  # of a period, for the answer to this tick's question
STALE = 0.5  # s for which a slower law's answer is flown, counted from its question


def build_guarded_law(onboard: Onboard) -> Law:
    return LawProcess(onboard) if onboard.mission.control.source else build_law(onboard)


class LawProcess(CustomLaw):
    def __init__(self, onboard: Onboard) -> None:
        super().__init__(onboard)
        self._stale = max(STALE, 2 * onboard.period)
        self._launch()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._pipe.close()

    def begin(self, pose: Pose, now: float, from_hold: bool) -> None:
        """A start also builds anew a law that has hung or crashed."""
        super().begin(pose, now, from_hold)
        self._receive(0.0)
        if self._broken or (self._asked is not None and now - self._asked > self._stale):
            self.close()
            self._launch()

    def refusal(self) -> str | None:
        if self._built or self._began is not None:
            return None
        self._receive(0.0)
        if self._broken:
            self._note(self._broken, -math.inf)
            return self._broken.cause
        return None if self._built else "its law is still loading"

    def _launch(self) -> None:
        self._pipe, theirs = multiprocessing.Pipe()
        command = [sys.executable, "-m", __name__, str(theirs.fileno())]
        self._process = subprocess.Popen(command, pass_fds=[theirs.fileno()])
        theirs.close()
        self._built = False
        self._broken: Fault | None = None
        self._asked: float | None = None  # when the open question was put
        self._command, self._commanded = Command(), -math.inf

    def _ask(self, pose: Pose, now: float) -> Answer:
        answers = self._receive(0.0)
        if self._built and not self._broken and self._asked is None:
            spots = self._onboard.hot_spots.points
            self._send((self._time(now), pose, self._neighbours(now), spots))
            self._asked = now
            answers += self._receive(WAIT * self._onboard.period)
        fault = self._broken or next((a.fault for a in answers if a.fault), None)
        fresh = now - self._commanded <= self._stale and not self._broken
        if not fault and self._asked is not None and now - self._asked > self._stale:
            fault = Fault("its law does not answer", "The drone holds; start builds the law anew.")
        announced = [goal for answer in answers for goal in answer.announced]
        return Answer(self._command if fresh else Command(), fault, announced, False)

    def _send(self, message: object) -> None:
        """Only ever called when the process is waiting to read, so this cannot block."""
        try:
            self._pipe.send(message)
        except OSError:
            self._died()

    def _receive(self, timeout: float) -> list[Answer]:
        try:
            if self._broken or not self._pipe.poll(timeout):
                return []
            message = self._pipe.recv()
        except (EOFError, OSError):
            self._died()
            return []
        if isinstance(message, Answer) and self._asked is not None:
            self._command, self._commanded, self._asked = message.command, self._asked, None
            return [message]
        if isinstance(message, Fault):
            self._broken = message
        elif message == "started":
            self._send((self._onboard.mission, self._onboard.own))
        else:
            self._built = True
        return []

    def _died(self) -> None:
        self._broken = Fault("its law has crashed", "The drone holds; start builds the law anew.")


def serve(pipe: Connection) -> None:
    pipe.send("started")
    mission, own = pipe.recv()
    try:
        law = instance_of(load_class(mission.control.source))
    except LawError as error:
        pipe.send(Fault("its law cannot be built", str(error)))
        return
    pipe.send("built")
    hot_spots = HotSpots(mission)
    while True:
        time, pose, neighbours, spots = pipe.recv()
        hot_spots.mirror(spots)
        pipe.send(call(law, View(mission, own, hot_spots.ground, time, pose, neighbours.copy)))


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the agent, which ends this
    end_with_parent(signal.SIGKILL)
    try:
        serve(Connection(int(sys.argv[1])))
    except (EOFError, ConnectionError):
        sys.exit()
