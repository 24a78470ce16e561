"""Poses and beacons, read straight from their bytes.

An agent reads about a hundred of these a second, more in a larger fleet, and letting rclpy build
the nested Python objects doubles the cost of each. In CDR, a `PoseStamped` is a stamp, a frame and
seven doubles, and a `TransformStamped` has a child frame after the frame.
"""

import struct

_ORDERS = {b"\0\0": ">", b"\0\1": "<"}
_HEADER, _STAMP = 4, 8


def stamp(data: bytes) -> float:
    """Return the stamp, in seconds, of bytes that `unpack` has accepted."""
    seconds, nanoseconds = struct.unpack_from(_ORDERS[data[:2]] + "iI", data, _HEADER)
    return float(seconds + nanoseconds / 1e9)


def unpack(data: bytes, names: int) -> tuple[list[str], tuple[float, ...]]:
    """Return so many frame names, and then x, y, z and the quaternion. Raises `ValueError`."""
    if not (order := _ORDERS.get(data[:2])):
        raise ValueError("it is not in plain CDR")
    body, at, frames = data[_HEADER:], _STAMP, []
    try:
        for _ in range(names):
            at += -at % 4  # each number lies at a multiple of its size
            (size,) = struct.unpack_from(order + "I", body, at)
            at += 4 + size
            frames.append(body[at - size : at - 1].decode(errors="replace"))  # less the final NUL
        return frames, struct.unpack_from(order + "7d", body, at + -at % 8)
    except struct.error:
        raise ValueError("it is cut short") from None
