"""Zip archives, read in memory and within one limit for all that they unpack to."""

import io
import lzma
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from uav_coverage.scenario.areas.drawing import Shape, unread
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_BYTES

MOST_MEMBERS = 2000  # that are unpacked
_BROKEN = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)


def is_archive(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


class Archive:
    """One inside another counts towards the limits of its `outer`."""

    def __init__(self, data: bytes, kind: str, outer: "Archive | None" = None) -> None:
        self._kind = kind
        self._unpacked: list[int] = outer._unpacked if outer else []
        self.opened: set[str] = set()
        with self._reading():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._members = {
            posixpath.normpath(entry.filename.replace("\\", "/")): entry
            for entry in self._zip.infolist()
            if "__MACOSX" not in entry.filename and "/._" not in f"/{entry.filename}"
        }
        self._any_case = {name.lower(): name for name in self._members}

    def ending_in(self, suffixes: tuple[str, ...]) -> list[str]:
        return [name for name in self._members if posixpath.splitext(name.lower())[1] in suffixes]

    def find(self, name: str) -> str | None:
        return name if name in self._members else self._any_case.get(name.lower())

    def read(self, name: str) -> bytes:
        entry, room = self._members[name], MOST_BYTES - sum(self._unpacked)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ScenarioError("is compressed in an unusual way; zip it again with Deflate")
        with self._reading(), self._zip.open(entry) as file:
            data = file.read(room + 1)  # the size that the archive states may be a lie
        if len(data) > room:
            raise ScenarioError(f"unpacks to more than the limit of {MOST_BYTES // 10**6} MB")
        self._unpacked.append(len(data))
        if len(self._unpacked) > MOST_MEMBERS:
            raise ScenarioError(f"unpacks to more than the limit of {MOST_MEMBERS:,} files")
        self.opened.add(name)
        return data

    def unread(self, suffixes: tuple[str, ...]) -> list[Shape]:
        """Account, once, for the files of these kinds that were never opened."""
        left = [name for name in self.ending_in(suffixes) if name not in self.opened]
        self.opened.update(left)
        return [unread(name, "another file in the archive; unpack it to use it") for name in left]

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (*_BROKEN, ValueError, OverflowError) as error:
            raise ScenarioError(f"is not a readable {self._kind}: {error}") from None
