"""Bytes to and from an autopilot, over UDP or a serial port. Nothing here blocks."""

import contextlib
import re
import socket
from collections.abc import Iterator
from typing import Protocol

import serial

from uav_coverage.scenario.errors import ScenarioError

LOOPBACK = "127.0.0.1"
DEFAULT_BAUD = 921600
MOST_READS = 2000  # in one tick, so that a flood cannot stop the setpoints
Address = tuple[str, int]

_ADDRESS = r"([\w.-]*):(\d{1,5})"
FORMS = (
    "udp://[HOST]:PORT to listen, udp://[HOST]:PORT@HOST:PORT to call, or serial://DEVICE[:BAUD]"
)


class Transport(Protocol):
    def receive(self) -> Iterator[tuple[bytes, Address | None]]:
        """Yield what has arrived, with its sender where there can be several."""

    def send(self, data: bytes, to: Address | None) -> None: ...

    def close(self) -> None: ...


class Udp:
    def __init__(self, local: Address, remote: Address | None) -> None:
        self._remote = remote and (socket.gethostbyname(remote[0]), remote[1])
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        try:
            self._socket.bind(local)
        except (OSError, OverflowError):
            self.close()
            raise

    def receive(self) -> Iterator[tuple[bytes, Address | None]]:
        with contextlib.suppress(OSError):
            for _ in range(MOST_READS):
                yield self._socket.recvfrom(65536)

    def send(self, data: bytes, to: Address | None) -> None:
        if address := self._remote or to:
            with contextlib.suppress(OSError):  # the silence that follows is what gets reported
                self._socket.sendto(data, address)

    def close(self) -> None:
        self._socket.close()


class Serial:
    """A port that fails, as when a USB cable is pulled, is opened again when it comes back."""

    def __init__(self, device: str, baud: int) -> None:
        self._port = serial.Serial(device, baud, timeout=0, write_timeout=0.02, exclusive=True)

    def receive(self) -> Iterator[tuple[bytes, Address | None]]:
        try:
            if not self._port.is_open:
                self._port.open()
            yield self._port.read(65536), None
        except OSError:
            self._port.close()

    def send(self, data: bytes, to: Address | None) -> None:
        with contextlib.suppress(OSError):
            self._port.write(data)

    def close(self) -> None:
        self._port.close()


def open_transport(url: str) -> Transport:
    """Open a URL in MAVROS's form, or pymavlink's udpin: and udpout:. No host means loopback."""
    try:
        if match := re.fullmatch(rf"udp(?:in)?:(?://)?{_ADDRESS}(?:@(?:{_ADDRESS})?)?", url):
            host, port, far_host, far_port = match.groups()
            remote = (far_host or LOOPBACK, _port(far_port)) if far_port else None
            return Udp((host or LOOPBACK, _port(port)), remote)
        if match := re.fullmatch(rf"udpout:(?://)?{_ADDRESS}", url):
            host = socket.gethostbyname(match[1] or LOOPBACK)
            return Udp((LOOPBACK if host.startswith("127.") else "", 0), (host, _port(match[2])))
        if match := re.fullmatch(r"(?:serial:(?://)?)?(/.+?)(?:[:,](\d+))?", url):
            return Serial(match[1], int(match[2] or DEFAULT_BAUD))
    except (OSError, ValueError) as error:
        raise ScenarioError(f"cannot open {url}: {error}", "url") from None
    raise ScenarioError(f"{url!r} is not understood; use {FORMS}", "url")


def _port(digits: str) -> int:
    if int(digits) > 65535:
        raise ValueError("a port is at most 65535")
    return int(digits)
