"""The secret in the page's address. It outlives a restart, so that an open page can reconnect."""

import contextlib
import hashlib
import os
import re
import secrets
import time
from pathlib import Path

LIFETIME = 3600.0  # s from the server's last sign of life
BYTES = 16


class Token:
    def __init__(self, *identity: object) -> None:
        """Only a server of the same `identity` inherits it, so no page finds another fleet."""
        state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
        name = hashlib.sha256(repr(identity).encode()).hexdigest()[:16]
        self._file = Path(state, "uav-coverage", f"{name}.token")
        self.value = self._inherited() or secrets.token_hex(BYTES)
        self.kept = False
        self.keep()

    def keep(self) -> None:
        """Store it for the next server, for this user's eyes only."""
        with contextlib.suppress(OSError):
            self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with open(os.open(self._file, os.O_WRONLY | os.O_CREAT, 0o600), "w") as file:
                file.write(self.value)
                file.truncate()
            self.kept = True

    def _inherited(self) -> str | None:
        with contextlib.suppress(OSError, UnicodeError):
            for file in self._file.parent.glob("*.token"):
                if time.time() - file.stat().st_mtime > LIFETIME:
                    file.unlink()
            if re.fullmatch(f"[0-9a-f]{{{2 * BYTES}}}", text := self._file.read_text()):
                return text
        return None
