"""The one library that a supported system has too old a version of. This imports nothing slow."""

import sys
from importlib import metadata


def unmet() -> str:
    """Return what to do about it, if that is so here. Ubuntu 22.04 has Shapely 1.8."""
    try:
        version = metadata.version("shapely")
    except metadata.PackageNotFoundError:
        return ""  # importing it will say so
    if not version.startswith(("0.", "1.")):
        return ""
    return (
        f"Shapely {version} is too old: 2.0 or later is needed. "
        f"Run: {sys.executable} -m pip install --upgrade 'shapely>=2'"
    )
