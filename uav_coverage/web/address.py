"""Where the server listens."""

import socket

from uav_coverage.scenario.errors import ScenarioError

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8080
EVERYWHERE = ("0.0.0.0", "::")


def listen(address: str, option: str) -> socket.socket:
    """Listen on `[HOST:]PORT`, where port 0 is any free one. `option` is blamed for a fault."""
    host, _, port = address.rpartition(":")
    host = host.strip("[]") or LOOPBACK
    if not (port.isascii() and port.isdecimal() and len(port) <= 5 and int(port) <= 65535):
        raise ScenarioError(f"must be a PORT up to 65535, or HOST:PORT, not {address!r}", option)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, int(port)), family=family)
    except (OSError, TypeError) as error:  # a host that cannot be encoded is a TypeError
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise ScenarioError(f"cannot listen on {host}:{port}: {cause}", option) from None


def url_of(listener: socket.socket, token: str) -> str:
    host, port = listener.getsockname()[:2]
    if host in EVERYWHERE:
        host = socket.gethostname()
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/?token={token}"
