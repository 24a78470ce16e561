"""Latitudes and longitudes in degrees, minutes and seconds."""

import re

from uav_coverage.scenario.errors import ScenarioError

_PART = r"\d{1,3}(?:[.,]\d{1,20})?"
_SIGNS = str.maketrans("º˚′’´‘″”“", "°°''''\"\"\"")
_FORMS = [
    re.compile(rf"(?P<before>[NSEW]?) ?(?P<sign>[-+]?){body} ?(?P<after>[NSEW]?)", re.I | re.A)
    for body in (
        # Seconds that follow an m must have their s, or else that could be the S of south.
        rf"(?P<d>{_PART}) ?d(?:eg)? ?(?:(?P<m>{_PART}) ?m(?:in)? ?(?:(?P<s>{_PART}) ?s(?:ec)?)?)?",
        rf"(?P<d>{_PART})(?:(?: ?(?:°|d|deg) ?|[ :-])(?P<m>{_PART})"
        rf"(?:(?: ?' ?|[ :-])(?P<s>{_PART}) ?(?:\"|'')?| ?')?| ?°)?",
        # Run together, as in notices to airmen and in a receiver's NMEA sentences.
        r"(?P<d>\d{2,3})(?P<m>\d\d)(?P<s>\d\d(?:[.,]\d{1,20})?)",
        r"(?P<d>\d{2,3})(?P<m>\d\d(?:[.,]\d{1,20})?)(?P<s>)",
    )
]


def is_angle(cell: str) -> bool:
    return _match(cell) is not None


def is_marked(cell: str) -> bool:
    """Whether it can be nothing but an angle. 12:30:00 may be a time, and 523146E an easting."""
    found = _match(cell)
    if not found or found.re in _FORMS[2:]:
        return False
    return bool(hemisphere(cell) or re.search("[°dD]", cell.translate(_SIGNS)))


def hemisphere(cell: str) -> str:
    found = _match(cell)
    return (found["before"] or found["after"]).upper() if found else ""


def degrees(line: int, cell: str) -> float | None:
    """Return the angle, negative to the south and west, or None if the cell holds none."""
    if not (found := _match(cell)):
        return None
    parts = [float(found[name].replace(",", ".")) for name in "dms" if found[name]]
    if any(part >= 60 for part in parts[1:]) or not all(part.is_integer() for part in parts[:-1]):
        raise ScenarioError(f"line {line}: {cell!r} is not degrees, minutes and seconds")
    size = sum(part / 60**place for place, part in enumerate(parts))
    return -size if found["sign"] == "-" or hemisphere(cell) in ("S", "W") else size


def _match(cell: str) -> re.Match[str] | None:
    text = " ".join(cell.translate(_SIGNS).split())
    for form in _FORMS:
        if found := form.fullmatch(text):
            letters = len(found["before"] + found["after"])
            return found if letters == 1 or (not letters and form in _FORMS[:2]) else None
    return None
