"""Find a user's class: in a file, or installed under an entry point."""

import importlib.util
import sys
from functools import partial
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import Any

from uav_coverage.laws.custom.calling import users_traceback
from uav_coverage.laws.interface import LawError

GROUP = "uav_coverage.laws"


def installed() -> dict[str, EntryPoint]:
    """Listing them runs none of their code."""
    return {entry.name: entry for entry in entry_points(group=GROUP)}


def file_and_class(text: str) -> tuple[Path, str] | None:
    """Split FILE.py:Class, with the path made absolute. Anything else is a law's name."""
    file, _, name = text.rpartition(":")
    if not file.endswith(".py") or not name:
        if ".py" in text:
            raise LawError(f"{text!r} must name a class too, as in FILE.py:Class")
        return None
    path = Path(file).expanduser().resolve()
    if not path.is_file():
        raise LawError(f"{file}: no such file")
    return path, name


def load_class(source: str | type) -> type:
    """Return the class that `source` names. This runs the code that defines it."""
    found: Any = source
    if isinstance(source, str):
        in_file = file_and_class(source)
        load = partial(_from_file, *in_file) if in_file else installed()[source].load
        try:
            found = load()
        except LawError:
            raise
        except (Exception, SystemExit) as error:
            raise LawError(f"{source} cannot be imported:\n{users_traceback(error)}") from None
    if not isinstance(found, type) or not callable(getattr(found, "command", None)):
        raise LawError(f"{source} is not a class with a method command(self, view)")
    return found


def _from_file(path: Path, name: str) -> Any:
    spec = importlib.util.spec_from_file_location(f"_uav_coverage_law_{path.stem}", path)
    assert spec is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    if str(path.parent) not in sys.path:  # so that it can import the files beside it
        sys.path.append(str(path.parent))
    # Cached bytecode would miss an edit that was made within the same second.
    exec(compile(path.read_bytes(), path, "exec"), vars(module))
    if not hasattr(module, name):
        laws = [k for k, v in vars(module).items() if isinstance(v, type) and hasattr(v, "command")]
        raise LawError(f"{path.name} has no class {name!r}; it has {', '.join(laws) or 'no law'}")
    return getattr(module, name)
