"""The one error that bad input raises."""

import difflib
from collections.abc import Collection
from pathlib import Path


class ScenarioError(ValueError):
    """Bad input. The message names the file, the key and the cause."""

    def __init__(self, cause: str, key: str = "", file: Path | str = "") -> None:
        self.cause, self.key, self.file = cause, key, str(file)
        super().__init__(": ".join(part for part in (self.file, key, cause) if part))


def suggest(word: str, known: Collection[str]) -> str:
    nearest = difflib.get_close_matches(word.lower(), known, n=1, cutoff=0.5)
    return f"did you mean '{nearest[0]}'?" if nearest else f"known here: {', '.join(known)}"
