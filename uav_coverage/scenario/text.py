"""From a user's file to text, however it was saved."""

import codecs
import contextlib
import re
from pathlib import Path

from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        if not path.is_file():  # a pipe or a device might never end
            raise ScenarioError("is not a file" if path.exists() else "no such file")
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ScenarioError(f"cannot be read: {error.strerror}") from None
    if len(data) > MOST_BYTES:
        raise ScenarioError(f"is larger than the limit of {MOST_BYTES // 10**6} MB")
    return data


def sidecar(path: Path, suffix: str) -> Path | None:
    """Return the file beside `path` with its name and another suffix, in any letter case."""
    wanted = (path.stem + suffix).lower()
    try:
        found = [other for other in path.parent.iterdir() if other.name.lower() == wanted]
    except OSError:
        found = [other for other in [path.with_name(path.stem + suffix)] if other.exists()]
    return min(found, key=lambda other: not other.name.startswith(path.stem), default=None)


def read_sidecar(path: Path, suffix: str) -> str | None:
    try:
        return decode(read_bytes(found))[0] if (found := sidecar(path, suffix)) else None
    except ScenarioError as error:
        raise ScenarioError(f"its {suffix} file {error}") from None


def decode(data: bytes) -> tuple[str, bool]:
    """Return the text, with Unix line ends, and whether its code page had to be assumed.

    Numbers and keys are the same in every code page, so only names and titles can suffer.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if not encoding and max(even, odd) > len(data[:400]) / 4:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    text, assumed = None, False
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise ScenarioError(f"is cut short, or is not the {encoding} that it seems") from None
        if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)", data):
            with contextlib.suppress(LookupError, ValueError):
                text = data.decode(declared[1].decode())
    if text is None:
        text, assumed = data.decode("cp1252", errors="replace"), True
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise ScenarioError("is empty")
    if "\0" in text:
        raise ScenarioError("is not a text file")
    return text, assumed
