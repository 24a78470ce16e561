"""Child processes that never outlive their parent."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import IO, Any

from uav_coverage.launcher.node_list import NodeSpec
from uav_coverage.stopping import end_with_parent

GRACE, GRACE_PER_CHILD = 5.0, 0.3  # s between asking the children to stop and killing them
CRASHES = (signal.SIGSEGV, signal.SIGBUS, signal.SIGABRT)


def command_line(spec: NodeSpec) -> list[str]:
    words = [sys.executable, "-m", "uav_coverage.ros.entry", spec.kind, "--ros-args"]
    words += ["-r", f"__ns:=/{spec.namespace}"]
    for name, value in spec.parameters.items():  # quoted, or a drone called "on" would be true
        words += ["-p", f"{name}:={json.dumps(value, ensure_ascii=False)}"]
    return words


class Processes(ExitStack):
    def __init__(self) -> None:
        super().__init__()
        self.running: dict[str, subprocess.Popen[bytes]] = {}
        self._second_chance: dict[str, NodeSpec] = {}
        self.callback(self.stop)

    def start_node(self, spec: NodeSpec) -> None:
        self._second_chance[spec.label] = spec
        self.start(spec.label, command_line(spec))

    def start(
        self,
        label: str,
        command: Sequence[str],
        environment: Mapping[str, str] | None = None,
        log: IO[Any] | None = None,
    ) -> None:
        """Start it in a session of its own, so that Ctrl-C reaches only the parent."""
        self.running[label] = subprocess.Popen(
            command,
            env={**os.environ, **(environment or {})},
            stdin=subprocess.DEVNULL,
            stdout=log or sys.stderr,
            stderr=log,
            start_new_session=True,
            preexec_fn=end_with_parent,
        )

    def newly_dead(self) -> dict[str, int]:
        """Return the status of each child that has ended since the last call."""
        dead = {}
        for label, process in list(self.running.items()):
            if (status := process.poll()) is not None:
                del self.running[label]
                dead[label] = status
        return dead

    def revive(self, label: str, status: int) -> bool:
        """Start a node again if it has crashed, for the first time. One that was ended stays so."""
        if -status not in CRASHES or not (spec := self._second_chance.pop(label, None)):
            return False
        self.start(label, command_line(spec))
        return True

    def stop(self) -> None:
        for process in self.running.values():
            process.terminate()
        deadline = time.monotonic() + GRACE + GRACE_PER_CHILD * len(self.running)
        for process in self.running.values():
            try:
                process.wait(max(deadline - time.monotonic(), 0.0))
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        self.running.clear()
