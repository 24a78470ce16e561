"""The one error that bad input raises."""

from pathlib import Path


class ScenarioError(ValueError):
    """Bad input. The message names the file, the key and the cause."""

    def __init__(self, cause: str, key: str = "", file: Path | str = "") -> None:
        self.cause, self.key, self.file = cause, key, str(file)
        super().__init__(": ".join(part for part in (self.file, key, cause) if part))
