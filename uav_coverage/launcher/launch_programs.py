"""Gazebo and PX4 under `ros2 launch`, which fails, with the cause, when nothing is left to fly."""

import atexit
import re
import sys
from collections import deque
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

from launch.actions import ExecuteProcess, LogInfo, RegisterEventHandler
from launch.event_handlers import OnProcessIO

from uav_coverage.px4.sitl import Program
from uav_coverage.stopping import describe_exit

LAST_LINES = 6
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class SimulationEndedError(RuntimeError):
    """An exception is the only way to give `ros2 launch` a failing exit status."""


def programs(specs: Sequence[Program]) -> list[Any]:
    """Their output goes to the launch log, and its end to the screen if one dies."""
    alive = {spec.label: spec.vital for spec in specs}

    def ended(spec: Program, chunks: deque[bytes], event: Any, context: Any) -> Any:
        if context.is_shutdown:
            return None
        del alive[spec.label]
        how = describe_exit(event.returncode)
        lines = _COLOUR.sub("", b"".join(chunks).decode(errors="replace")).strip().splitlines()
        said = "".join(f"\n  {line}" for line in lines[-LAST_LINES:])
        news = f"{spec.label} ended with {how}" + (f", and last said:{said}" if said else "")
        if spec.vital and spec.vital not in alive.values():
            _fail(f"{spec.vital}: {news}")
        return [LogInfo(msg=news)]

    actions = []
    for spec in specs:
        chunks: deque[bytes] = deque(maxlen=4 * LAST_LINES)
        process = ExecuteProcess(
            cmd=spec.command,
            name=spec.label,
            additional_env=spec.environment,
            output="log",
            on_exit=partial(ended, spec, chunks),
        )
        keep = partial(_keep, chunks)
        listener = OnProcessIO(target_action=process, on_stdout=keep, on_stderr=keep)
        actions += [RegisterEventHandler(listener), process]
    return actions


def _keep(chunks: deque[bytes], event: Any) -> None:
    chunks.append(event.text)


def fail_without(what: str, _: Any, context: Any) -> None:
    """An `on_exit` for a node that the simulation needs, once `what` is bound."""
    if not context.is_shutdown:
        _fail(what)


def _fail(lack: str) -> NoReturn:
    cause = f"the simulation cannot go on without {lack}"
    atexit.register(print, cause, file=sys.stderr)  # again, below the pages that a shutdown logs
    raise SimulationEndedError(cause)
