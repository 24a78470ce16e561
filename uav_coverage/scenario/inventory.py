"""An account of every shape in a site's files: what it is, and what became of it."""

from collections.abc import Iterator
from typing import NamedTuple

from uav_coverage.scenario.areas.choosing import own_area, square_metres
from uav_coverage.scenario.areas.source import FAR, Source
from uav_coverage.scenario.checks import printable

MOST_FAR_LISTED = 10  # a national file has thousands


class Entry(NamedTuple):
    number: str
    name: str
    kind: str
    area: str
    fate: str


def entries(source: Source) -> Iterator[Entry]:
    far = sum(source.reasons.get(shape.number) == FAR for shape in source.drawing.shapes)
    for shape in source.drawing.shapes:
        reason = source.reasons.get(shape.number) or shape.fault or "not chosen"
        if reason == FAR and far > MOST_FAR_LISTED and shape.number not in source.uses:
            continue
        area = own_area(shape, source.in_degrees)
        yield Entry(
            f"#{shape.number}",
            printable(shape.label.name)[:60],
            ("hidden " if shape.label.hidden else "") + shape.kind.value,
            "" if area is None else square_metres(area),
            " and ".join(dict.fromkeys(source.uses.get(shape.number, ())))
            or f"passed over: {reason}",
        )
    if far > MOST_FAR_LISTED:
        yield Entry("", f"{far:,} more", "", "", f"passed over: {FAR}")
