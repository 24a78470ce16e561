"""Ctrl-C as a request, so that a program can finish its step and write what it has."""

import signal
from types import FrameType

INTERRUPTED = 130  # the exit status that shells expect after Ctrl-C


class Stop:
    """From its creation on, SIGINT, SIGTERM and SIGHUP only set `requested`."""

    def __init__(self) -> None:
        self.requested = False
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and (name != "SIGHUP" or signal.getsignal(number) != signal.SIG_IGN):
                signal.signal(number, self._request)

    def _request(self, number: int, frame: FrameType | None) -> None:
        self.requested = True
