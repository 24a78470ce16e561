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
        self.callback(self.stop)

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

    def newly_dead(self) -> dict[str, str]:
        """Return how each child that has ended since the last call did so."""
        dead = {}
        for label, process in list(self.running.items()):
            if (status := process.poll()) is not None:
                del self.running[label]
                dead[label] = f"signal {-status}" if status < 0 else f"exit status {status}"
        return dead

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
