"""From a scenario file's bytes to plain Python data."""

from pathlib import Path
from typing import Any

import yaml

from uav_coverage.scenario.errors import ScenarioError


def read_document(path: Path) -> Any:
    try:
        document = yaml.safe_load(path.read_bytes())
    except OSError as error:
        raise ScenarioError(f"cannot be read: {error.strerror}") from None
    except yaml.YAMLError as error:
        raise ScenarioError(f"is not valid YAML: {' '.join(str(error).split())}") from None
    if document is None:
        raise ScenarioError("is empty")
    return document
