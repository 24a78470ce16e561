"""The parts that the schema is made of. Each takes a value, and returns it clean or raises."""

import math
import re
import reprlib
import unicodedata
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import voluptuous as vol

from uav_coverage.scenario.errors import suggest
from uav_coverage.scenario.limits import LARGEST

Check = Callable[[Any], Any]
_NUMBER = re.compile(r"[-+]?(\d[\d_]*(\.\d*)?|\.\d+)(e[-+]?\d+)?|[-+]?\.?(nan|inf)", re.I | re.A)


class Keys:
    """A mapping with known keys. An unknown one is an error that suggests the nearest."""

    def __init__(
        self, required: Collection[str] = (), one_of: Collection[str] = (), **checks: Check
    ):
        self.checks, self._required, self._one_of = checks, required, one_of
        self._schema = vol.Schema(checks)

    def __call__(self, value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise vol.Invalid(f"must be a mapping of {', '.join(self.checks)}, not {shown(value)}")
        for key in value:
            if key not in self.checks:
                raise vol.Invalid(f"unknown key; {suggest(str(key), self.checks)}", [str(key)[:80]])
        # A section with nothing in it is as good as none. A number that was left out is not.
        value = {
            key: item
            for key, item in value.items()
            if item is not None or not isinstance(self.checks[key], Keys | Items)
        }
        for key in self._required:
            if key not in value:
                raise vol.Invalid("is required", [key])
        if self._one_of and sum(key in value for key in self._one_of) != 1:
            raise vol.Invalid(f"needs exactly one of {', '.join(self._one_of)}")
        checked: dict[str, Any] = self._schema(value)
        return checked


class Items:
    """A list whose items all pass one check. A lone mapping counts as a list of one."""

    def __init__(self, check: Check, least: int = 0, most: int = 100_000) -> None:
        self.check, self._least, self._most = check, least, most

    def __call__(self, value: Any) -> list[Any]:
        if isinstance(value, dict) and isinstance(self.check, Keys):
            value = [value]
        if not _is_list(value):
            raise vol.Invalid(f"must be a list, not {shown(value)}")
        if len(value) < self._least:
            raise vol.Invalid(f"must have at least {self._least} entries, not {len(value)}")
        if len(value) > self._most:
            raise vol.Invalid(f"has {len(value):,} entries; the limit is {self._most:,}")
        checked = []
        for index, item in enumerate(value):
            try:
                checked.append(self.check(item))
            except vol.Invalid as error:
                error.prepend([index])
                raise
        return checked


def shown(value: Any) -> str:
    return "nothing" if value is None else reprlib.repr(value)


def number(low: float = -LARGEST, high: float = LARGEST, *, above: bool = False) -> Check:
    """Check for a finite number in [low, high], or with `above` in (low, high]."""

    def check(value: Any) -> float:
        if isinstance(value, str) and _NUMBER.fullmatch(value.strip()):
            value = float(re.sub(r"_|\.(?=[nNiI])", "", value))
        elif isinstance(value, bool) or not isinstance(
            value, int | float | np.integer | np.floating
        ):
            raise vol.Invalid(f"must be a number, not {shown(value)}")
        if not isinstance(value, int) and not math.isfinite(value):
            raise vol.Invalid(
                f"must be a finite number, not {'NaN' if math.isnan(value) else value}"
            )
        if value < low or (above and value == low):
            raise vol.Invalid(
                f"must be {'more than' if above else 'at least'} {low:g}, not {shown(value)}"
            )
        if value > high:
            raise vol.Invalid(f"must be at most {high:g}, not {shown(value)}")
        return float(value)

    return check


def numbers(*names: str) -> Check:
    each = Items(number())

    def check(value: Any) -> list[float]:
        if not _is_list(value) or len(value) != len(names):
            raise vol.Invalid(f"must be [{', '.join(names)}], not {shown(value)}")
        return each(value)

    return check


def choice(*options: str) -> Check:
    def check(value: Any) -> str:
        if not isinstance(value, str) or value not in options:
            raise vol.Invalid(f"must be {' or '.join(options)}, not {shown(value)}")
        return value

    return check


def whole(value: Any) -> int:
    checked = number(0, 2**53)(value)
    if not checked.is_integer():
        raise vol.Invalid(f"must be a whole number, not {shown(value)}")
    return int(checked)


def text(value: Any) -> str:
    if not isinstance(value, str) or not value.strip() or len(value) > 1000:
        raise vol.Invalid(f"must be text of at most 1,000 characters, not {shown(value)}")
    if printable(value) != re.sub(r"[\t\n]", " ", value):
        raise vol.Invalid(f"has a control character in it: {shown(value)}")
    return value


def printable(value: str) -> str:
    """Replace by a space whatever a terminal would obey, or XML forbid."""
    return "".join(
        " " if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" else c for c in value
    )


def is_topic_name(name: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,63}", name)) and "__" not in name


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)
