"""A scenario's areas, inline or from files, all on one `map`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

from shapely.geometry import Polygon

from uav_coverage.geometry.polygons import Area, areal
from uav_coverage.scenario import shapes
from uav_coverage.scenario.areas import placing
from uav_coverage.scenario.areas.drawing import DEGREES, Drawing, Hints, Shape
from uav_coverage.scenario.areas.files import read_drawing
from uav_coverage.scenario.checks import printable
from uav_coverage.scenario.errors import ScenarioError, suggest
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import FARTHEST

Keys = dict[str, Any]


@dataclass(frozen=True)
class Site:
    region: Area
    fence: Area | None
    no_fly: tuple[Area, ...]
    home: complex | None


class Surveyor:
    """Reads areas. Without a stated origin, the centre of the region's file becomes it."""

    def __init__(self, folder: Path, origin: Origin | None) -> None:
        self.folder, self.origin = folder, origin
        #: What was assumed, for the user to check.
        self.notes: list[str] = []
        self._drawings: dict[tuple[str, Hints], Drawing] = {}

    def site(self, keys: Keys) -> Site:
        """A plan brings its no-fly zones along, and its fence unless the scenario has one."""
        region_keys, home, fence = keys["region"], None, None
        plans = {}
        if "file" in region_keys:
            with self.reading(region_keys, "region"):
                drawing = self._drawing(region_keys)
                outlines = _named(
                    drawing.areas or drawing.fences, region_keys, "survey area or inclusion fence"
                )
                if not self.origin and drawing.units == DEGREES:
                    self.origin = placing.centroid(outlines)
                region = placing.merged(self._place(outlines, drawing))
                if drawing.fences and "fence" not in keys:
                    fence = self._fence(drawing.fences, drawing)
                if drawing.home is not None and self.origin:
                    home = complex(self.origin.to_map(drawing.home[0, 1], drawing.home[0, 0])[0])
                plans["region"] = drawing
        else:
            region = shapes.area(region_keys, "region")
        if "file" in keys.get("fence", ()):
            with self.reading(keys["fence"], "fence"):
                drawing = plans["fence"] = self._drawing(keys["fence"])
                outlines = drawing.areas if drawing.fences is None else drawing.fences
                fence = self._fence(_named(outlines, keys["fence"], "inclusion fence"), drawing)
        elif "fence" in keys:
            fence = shapes.area(keys["fence"], "fence")

        no_fly: list[Area] = []
        for index, zone in enumerate(keys.get("no_fly", ())):
            no_fly += (area for area, _ in self.parts(zone, f"no_fly[{index}]", forbidden=True))
        for key, drawing in plans.items():
            with self.reading(keys[key], key):
                no_fly += self._place(drawing.no_fly or [], drawing, forbidden=True)
        near = home is not None and abs(home) < FARTHEST
        return Site(region, fence, tuple(dict.fromkeys(no_fly)), home if near else None)

    def parts(self, keys: Keys, key: str, forbidden: bool = False) -> list[tuple[Area, Any]]:
        """Return each polygon of an entry, with the weight that its file gives it."""
        if "file" not in keys:
            return [(shapes.area(keys, key, forbidden=forbidden), None)]
        with self.reading(keys, key):
            drawing = self._drawing(keys)
            exclusions = forbidden and drawing.no_fly is not None
            outlines = drawing.no_fly if exclusions else drawing.areas
            outlines = _named(outlines, keys, "exclusion fence" if exclusions else "survey area")
            placed = self._place(outlines, drawing, forbidden)
        return [(area, shape.weight) for area, shape in zip(placed, outlines, strict=True)]

    def path(self, keys: Keys) -> Path:
        return self.folder / str(keys["file"]).replace("\\", "/")

    @contextmanager
    def reading(self, keys: Keys, key: str) -> Iterator[None]:
        """Put the key and the file's name on any error."""
        if "holes" in keys:
            raise ScenarioError("goes with polygon; a file has its own holes", f"{key}.holes")
        try:
            yield
        except ScenarioError as error:
            raise ScenarioError(f"{keys['file']}: {error}", f"{key}.file") from None

    def _drawing(self, keys: Keys) -> Drawing:
        source = keys["file"], Hints(keys.get("units"), keys.get("order"))
        if source not in self._drawings:
            self._drawings[source] = drawing = read_drawing(self.path(keys), source[1])
            self.notes += (f"{keys['file']}: {note}" for note in drawing.notes)
        return self._drawings[source]

    def _place(
        self, outlines: list[Shape], drawing: Drawing, forbidden: bool = False
    ) -> list[Polygon]:
        if drawing.units == DEGREES and not self.origin:
            raise ScenarioError("is in degrees, but the region is in metres; set `origin`")
        origin = self.origin if drawing.units == DEGREES else None
        return [placing.place(shape, origin, forbidden) for shape in outlines]

    def _fence(self, outlines: list[Shape], drawing: Drawing) -> Area:
        parts = self._place(outlines, drawing)
        if drawing.fences is None or len(parts) == 1:
            return placing.merged(parts)
        common = areal(reduce(lambda a, b: areal(a & b), map(areal, parts)))
        if common.is_empty:
            self.notes.append("the inclusion fences have no part in common, which PX4 would refuse")
            return placing.merged(parts)
        self.notes.append(
            "drones keep inside all of the plan's inclusion fences at once, as PX4 requires"
        )
        return common


def _named(outlines: list[Shape] | None, keys: Keys, what: str) -> list[Shape]:
    if not outlines:
        raise ScenarioError(f"has no {what}")
    if "name" not in keys:
        return outlines
    if chosen := [shape for shape in outlines if shape.name == keys["name"]]:
        return chosen
    names = sorted({printable(shape.name)[:80] for shape in outlines if shape.name})[:20]
    hint = suggest(keys["name"], names) if names else "its polygons have no names"
    raise ScenarioError(f"has no polygon called {keys['name']!r}; {hint}")
