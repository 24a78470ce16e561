"""How a program ends: Ctrl-C as a request, so that it can write what it has, and never a hang."""

import ctypes
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

INTERRUPTED = 130  # the exit status that shells expect after Ctrl-C
_CLOCK_MONOTONIC, _SIGEV_THREAD, _PR_SET_PDEATHSIG = 1, 2, 1


class Stop:
    """From its creation on, SIGINT, SIGTERM and SIGHUP only set `requested`."""

    def __init__(self) -> None:
        self.requested = False
        self._caught: list[int] = []
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and (name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN):
                signal.signal(number, self._request)
                self._caught.append(number)

    def ignore_more(self) -> None:
        """Python drops its handlers as it exits, and a second Ctrl-C would then kill it."""
        for number in self._caught:
            signal.signal(number, signal.SIG_IGN)

    def _request(self, number: int, frame: FrameType | None) -> None:
        self.requested = True


def describe_exit(status: int) -> str:
    """`status` is a child's return code, which is negative if a signal ended it."""
    return f"signal {-status}" if status < 0 else f"exit status {status}"


def end_with_parent(number: int = signal.SIGTERM) -> None:
    """Have Linux send this process that signal when its parent ends, however that does."""
    if sys.platform == "linux":
        ctypes.pythonapi.prctl(_PR_SET_PDEATHSIG, number)


class _SigEvent(ctypes.Structure):
    _fields_ = (
        ("argument", ctypes.c_void_p),
        ("signal", ctypes.c_int),
        ("notify", ctypes.c_int),
        ("function", ctypes.c_void_p),
        ("unused", ctypes.c_char * 48),
    )


@contextmanager
def exit_if_stuck(seconds: int, status: int) -> Iterator[None]:
    """End the process with `status` if the block outlasts `seconds`, on Linux.

    A POSIX timer calls `_exit`, because no Python thread can run while rclpy hangs with the GIL.
    """
    if sys.platform != "linux":
        yield
        return
    sys.stdout.flush()
    libc, librt, timer = ctypes.CDLL(None), ctypes.CDLL("librt.so.1"), ctypes.c_void_p()
    event = _SigEvent(status, 0, _SIGEV_THREAD, ctypes.cast(libc["_exit"], ctypes.c_void_p))
    if librt.timer_create(_CLOCK_MONOTONIC, ctypes.byref(event), ctypes.byref(timer)) != 0:
        yield
        return
    librt.timer_settime(timer, 0, (ctypes.c_long * 4)(0, 0, seconds, 0), None)
    try:
        yield
    finally:
        librt.timer_delete(timer)
