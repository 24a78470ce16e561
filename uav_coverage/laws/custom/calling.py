"""One call of a user's law, which may do anything at all."""

import reprlib
import traceback
from typing import Any, NamedTuple

import numpy as np

from uav_coverage.geometry.types import Command, Pose
from uav_coverage.laws.custom.view import View
from uav_coverage.laws.interface import Fault, LawError

FASTEST = 1e9  # a faster command is scaled down to this, so that the filter's squares stay finite


class Answer(NamedTuple):
    command: Command
    fault: Fault | None
    announced: list[Pose | None]  # empty if the goal stands
    read_gradient: bool


def instance_of(kind: type) -> Any:
    try:
        return kind()
    except (Exception, SystemExit) as error:
        text = f"{kind.__name__}() cannot be built with no arguments:\n{users_traceback(error)}"
        raise LawError(text) from None


def call(law: Any, view: View) -> Answer:
    """The command is zero if the law raises, or returns anything but four finite numbers."""
    command, fault = Command(), None
    try:
        returned = law.command(view)
        if (numbers := _numbers(returned)) is not None:
            command = Command(*numbers)
        else:
            cause = "its law returned something other than four finite numbers"
            fault = Fault(cause, f"{type(law).__name__}.command returned {reprlib.repr(returned)}")
    except (Exception, SystemExit) as error:
        last = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"its law raised {type(error).__name__} in {last.name}, line {last.lineno}"
        fault = Fault(cause, users_traceback(error))
    return Answer(command, fault, view._announced, "gradient" in vars(view))


def users_traceback(error: BaseException) -> str:
    """Return the traceback without the frame that caught it."""
    inner = error.__traceback__.tb_next if error.__traceback__ else None
    return "".join(traceback.format_exception(type(error), error, inner)).rstrip()


def _numbers(returned: Any) -> list[float] | None:
    if not isinstance(returned, tuple | list | np.ndarray) or getattr(returned, "ndim", 1) != 1:
        return None
    if len(returned) != 4 or any(np.ndim(value) for value in returned):
        return None
    values = np.asarray(returned)
    if values.dtype.kind not in "iuf" or not np.isfinite(values).all():
        return None
    values = values.astype(float)
    values[:2] /= max(np.abs(values[:2]).max() / FASTEST, 1.0)
    return list(values.clip(-FASTEST, FASTEST).tolist())
