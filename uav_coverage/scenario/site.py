"""A scenario's areas, inline or from files, all on one `map`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

import shapely

from uav_coverage.geometry.overlay import intersection
from uav_coverage.geometry.polygons import Area, areal
from uav_coverage.scenario import scale, shapes
from uav_coverage.scenario.areas import choosing, coordinates, placing, regions, zones
from uav_coverage.scenario.areas.drawing import DEGREES, METRES, Drawing, Hints, Kind, Shape, ring
from uav_coverage.scenario.areas.files import read_drawing
from uav_coverage.scenario.areas.placing import Placed
from uav_coverage.scenario.areas.source import Source
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.fence import default_fence
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import FAR_OFF, FARTHEST

Keys = dict[str, Any]
FARTHEST_HOME = 5000.0  # m from the region; beyond this it was left over from another plan


@dataclass(frozen=True)
class Site:
    region: Area
    fence: Area | None
    no_fly: tuple[Area, ...]
    home: complex | None


class Surveyor:
    """Reads areas. Without a stated origin, the centre of a region in degrees becomes it.

    The `lowest` altitude gives the site's scale.
    """

    def __init__(
        self, folder: Path, origin: Origin | None, lowest: float, pads: Sequence[complex] = ()
    ) -> None:
        self.folder, self.origin, self.lowest, self._pads = folder, origin, lowest, pads
        self._own_grid = not origin and any(abs(pad) > 5 * FAR_OFF for pad in pads)
        self._files: dict[tuple[str, Hints], Source] = {}
        self._inline: list[Source] = []
        self._notes: list[str] = []

    @property
    def files(self) -> list[Source]:
        return list(self._files.values())

    @property
    def notes(self) -> list[str]:
        """What was assumed, changed or passed over, for the user to check."""
        sources = (*self.files, *self._inline)
        found = (f"{s.name}: {note}" for s in sources for note in (*s.drawing.notes, *s.notes))
        return list(dict.fromkeys((*found, *self._notes)))

    def note(self, text: str) -> None:
        self._notes.append(text)

    def site(self, keys: Keys) -> Site:
        """A plan brings its no-fly zones along, and its fence unless the scenario has one."""
        plans, home, fence = {}, None, None
        if self._is_plain(keys["region"], "region"):
            region = self._plain(keys["region"], "region", scale.SMALLEST_REGION)
        else:
            with self.reading(keys["region"], "region"):
                source = plans["region"] = self._source(keys["region"], "region")
                region, home = self._region(source, keys["region"]), self._home(source.drawing)
                if source.drawing.fences and "fence" not in keys:
                    fence = self._fence(source, source.drawing.fences)
        self._own_grid = not self.origin
        if "fence" in keys and self._is_plain(keys["fence"], "fence"):
            fence = self._plain(keys["fence"], "fence", scale.SMALLEST_REGION)
        elif "fence" in keys:
            with self.reading(keys["fence"], "fence"):
                source = plans["fence"] = self._source(keys["fence"], "fence")
                among, what = source.drawing.fences, "inclusion fence"
                if among is None:
                    among, what = source.drawing.areas, "polygon"
                fence = self._fence(source, source.outlines(among, _names(keys["fence"]), what))

        at_home = [] if home is None or _gap(home, region) > FARTHEST_HOME else [home]
        reach = default_fence(region, self._pads or at_home)
        reach = areal(shapely.GeometryCollection([reach, fence or reach]).convex_hull)
        no_fly: list[Area] = []
        for index, zone in enumerate(keys.get("no_fly", ())):
            no_fly += self._zones(zone, f"no_fly[{index}]", reach)
        for key, source in plans.items():
            with self.reading(keys[key], key):
                no_fly += self._exclusions(source, source.drawing.no_fly or [])
            unused = [s for s in source.drawing.fences or () if s.number not in source.uses]
            source.pass_over(unused, "the scenario has another fence")
        return Site(region, fence, tuple(dict.fromkeys(no_fly)), at_home[0] if at_home else None)

    def parts(self, keys: Keys, key: str, region: Area) -> list[tuple[Area, Any]]:
        """Return each polygon of a weighted area, with the weight that its file gives it."""
        if self._is_plain(keys, key):
            return [(self._plain(keys, key, scale.SMALLEST_ZONE), None)]
        with self.reading(keys, key):
            source = self._source(keys, key)
            what = "polygon" if source.drawing.fences is None else "survey area"
            outlines = source.outlines(source.drawing.areas, _names(keys), what)
            placed = self._placed(source, outlines, "weighted area", scale.SMALLEST_ZONE)
            gap = min(part.area.distance(region) for part in placed)
            if source.drawing.assumed and gap > FAR_OFF:
                raise zones.far_off(gap, source.in_degrees)
        return [(part.area, part.shape.label.weight) for part in placed]

    def path(self, keys: Keys) -> Path:
        return self.folder / str(keys["file"]).replace("\\", "/")

    def hints(self, keys: Keys) -> Hints:
        return Hints(keys.get("units"), keys.get("order"), keys.get("crs"), self._own_grid)

    @contextmanager
    def reading(self, keys: Keys, key: str) -> Iterator[None]:
        """Put the key, and the file's name, on any error."""
        try:
            yield
        except ScenarioError as error:
            if "file" not in keys:
                raise ScenarioError(str(error), key) from None
            raise ScenarioError(f"{keys['file']}: {error}", f"{key}.file") from None

    def _is_plain(self, keys: Keys, key: str) -> bool:
        """Whether an area is written inline in metres. Keys that do not go with it are refused."""
        if "holes" in keys and "polygon" not in keys:
            other = "; a file has its own holes" if "file" in keys else ", not with circle"
            raise ScenarioError(f"goes with polygon{other}", f"{key}.holes")
        if "name" in keys and "file" not in keys:
            raise ScenarioError("goes with file", f"{key}.name")
        plain = keys.keys().isdisjoint(("file", "crs")) and keys.get("units") != DEGREES
        if plain and "order" in keys:
            raise ScenarioError("goes with file, crs or `units: degrees`", f"{key}.order")
        return plain

    def _plain(self, keys: Keys, key: str, smallest: float, forbidden: bool = False) -> Area:
        if keys.get("units") != METRES:
            with self.reading(keys, key):
                scale.check_metres([_written(keys).points], smallest * self.lowest, self.origin)
        return shapes.area(keys, key, forbidden=forbidden)

    def _source(self, keys: Keys, key: str) -> Source:
        hints = self.hints(keys)
        if "file" not in keys:
            self._inline.append(
                Source(key, coordinates.settle(Drawing([_written(keys)], None), hints))
            )
            return self._inline[-1]
        # A file that the region shares with its zones is read once.
        known = keys["file"], Hints(hints.units, hints.order, hints.crs)
        if known not in self._files:
            self._files[known] = Source(keys["file"], read_drawing(self.path(keys), hints))
        return self._files[known]

    def _region(self, source: Source, keys: Keys) -> Area:
        drawing, names = source.drawing, _names(keys)
        among, what = drawing.areas, "polygon"
        if drawing.fences is not None:
            what = "survey area or inclusion fence"
            if names or not any(shape.is_area for shape in among):
                among = among + drawing.fences
        outlines = source.outlines(among, names, what)
        if source.in_degrees:
            regions.check_fit_one_map(outlines)
            self.origin = self.origin or placing.centroid(outlines)
        parts = self._placed(source, outlines, "region", scale.SMALLEST_REGION)
        regions.check_one_site(parts, self._pads, source.in_degrees)
        if not names and (len(outlines) > 1 or outlines[0].label.hidden):
            source.notes.append(
                f"the region is made of {choosing.with_areas(outlines, source.in_degrees)}; "
                f"choose with {choosing.NAME_SETTING}"
            )
        return placing.merged(part.area for part in parts)

    def _home(self, drawing: Drawing) -> complex | None:
        if drawing.home is None or not self.origin:
            return None
        home = complex(self.origin.to_map(drawing.home[0, 1], drawing.home[0, 0])[0])
        return home if abs(home) < FARTHEST else None

    def _fence(self, source: Source, outlines: list[Shape]) -> Area:
        parts = [
            part.area for part in self._placed(source, outlines, "fence", scale.SMALLEST_REGION)
        ]
        if source.drawing.fences is None or len(parts) == 1:
            return placing.merged(parts)
        common = reduce(intersection, map(areal, parts))
        if common.is_empty:
            self.note("the inclusion fences have no part in common, which PX4 would refuse")
            return placing.merged(parts)
        self.note("drones keep inside all of the plan's inclusion fences at once, as PX4 requires")
        return common

    def _zones(self, keys: Keys, key: str, reach: Area) -> list[Area]:
        if self._is_plain(keys, key):
            zone = self._plain(keys, key, scale.SMALLEST_ZONE, forbidden=True)
            if (gap := zone.distance(reach)) > FAR_OFF:
                self.note(f"{key} lies {gap / 1000:,.0f} km from the site; does it need a `crs`?")
            return [zone]
        with self.reading(keys, key):
            source = self._source(keys, key)
            if source.drawing.no_fly is not None:
                among = source.drawing.shapes if "name" in keys else source.drawing.no_fly
                return self._exclusions(
                    source, source.outlines(among, _names(keys), "exclusion fence")
                )
            self._check_scale(source, source.drawing.areas, scale.SMALLEST_ZONE)
            return [zone.area for zone in source.zones(_names(keys), self.origin, reach)]

    def _exclusions(self, source: Source, outlines: list[Shape]) -> list[Area]:
        return [zone.area for zone in source.place(outlines, self.origin, "no-fly zone", True)]

    def _placed(
        self, source: Source, outlines: list[Shape], use: str, smallest: float
    ) -> list[Placed]:
        self._check_scale(source, outlines, smallest)
        return source.place(outlines, self.origin, use)

    def _check_scale(self, source: Source, outlines: list[Shape], smallest: float) -> None:
        if not source.in_degrees:
            points = [shape.points for shape in outlines if shape.is_area and len(shape.points)]
            scale.check_metres(points, smallest * self.lowest, self.origin)


def _names(keys: Keys) -> list[str]:
    return list(keys.get("name", ()))


def _gap(point: complex, area: Area) -> float:
    return area.distance(shapely.Point(point.real, point.imag))


def _written(keys: Keys) -> Shape:
    """Return the shape that is written inline."""
    north_first = keys.get("order") == "lat_lon"
    if "circle" in keys:
        centre = ring([keys["circle"]["center"]], north_first)
        return Shape([centre], Kind.CIRCLE, radius=keys["circle"]["radius"])
    return Shape([ring(rows, north_first) for rows in (keys["polygon"], *keys.get("holes", ()))])
