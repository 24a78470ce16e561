"""One area of a scenario: the shapes that it names, and an account of what became of each."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from uav_coverage.geometry.polygons import Area
from uav_coverage.scenario.areas import choosing, placing, regions, zones
from uav_coverage.scenario.areas.drawing import DEGREES, Drawing, Shape
from uav_coverage.scenario.areas.placing import Placed
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import MOST_VERTICES, MOST_ZONES, NEAR

FAR = f"more than {NEAR / 1000:g} km from the site"


@dataclass
class Source:
    """A drawing, which several of a scenario's areas may draw on."""

    name: str
    drawing: Drawing
    notes: list[str] = field(default_factory=list)
    uses: dict[int, list[str]] = field(default_factory=dict)  # by the shape's number
    reasons: dict[int, str] = field(default_factory=dict)  # for passing one over

    @property
    def in_degrees(self) -> bool:
        return self.drawing.units == DEGREES

    def outlines(self, among: list[Shape], names: Sequence[str], what: str) -> list[Shape]:
        """Return the areas that have one of the names, or else all. `what` they are, in words."""
        shapes = choosing.named(among, names) if names and among else among
        shapes = regions.without_tracks(shapes, self.in_degrees)
        rest = [shape for shape in shapes if not regions.meant_as_area(shape)]
        if len(rest) == len(shapes):
            raise ScenarioError(_has_no(what, rest))
        self.pass_over(rest)
        return _within_limits([shape for shape in shapes if regions.meant_as_area(shape)])

    def place(
        self, shapes: list[Shape], origin: Origin | None, use: str, forbidden: bool = False
    ) -> list[Placed]:
        frame = self._frame(origin)
        return self._used([placing.place(s, frame, forbidden) for s in _within_limits(shapes)], use)

    def zones(self, names: Sequence[str], origin: Origin | None, site: Area) -> list[Placed]:
        """Return the no-fly zones that are near the site."""
        shapes = choosing.named(self.drawing.areas, names) if names else self.drawing.areas
        found = zones.sift(shapes, self._frame(origin), site, self.drawing.assumed)
        if not any(map(regions.meant_as_area, shapes)):
            raise ScenarioError(_has_no("polygon", shapes))
        _within_limits([zone.shape for zone in found.near])
        self.pass_over(found.harmless)
        self.reasons |= {shape.number: FAR for shape in found.far}
        if not found.near:
            gap = f"{found.nearest / 1000:,.1f} km"
            self.notes.append(f"has no zone near the site; the nearest is about {gap} from it")
        elif found.far:
            far = choosing.first_few(found.far, lambda shape: shape.title)
            self.notes.append(f"left out, being {FAR}: {far}")
        return self._used(found.near, "no-fly zone")

    def pass_over(self, shapes: list[Shape], reason: str = "") -> None:
        self.reasons |= {shape.number: shape.fault or reason for shape in shapes}
        if shapes:
            self.notes.append(f"passed over {choosing.with_reasons(shapes, reason)}")

    def _frame(self, origin: Origin | None) -> Origin | None:
        if self.in_degrees and not origin:
            raise ScenarioError(
                "is in degrees, but the region is in metres; set `origin`, or the region's `crs`"
            )
        return origin if self.in_degrees else None

    def _used(self, parts: list[Placed], use: str) -> list[Placed]:
        for part in parts:
            self.uses.setdefault(part.shape.number, []).append(use)
        self.notes += (f"{part.shape.title}: {part.remark}" for part in parts if part.remark)
        return parts


def _has_no(what: str, rest: list[Shape]) -> str:
    return f"has no {what}" + (f", only {choosing.with_reasons(rest)}" if rest else "")


def _within_limits(shapes: list[Shape]) -> list[Shape]:
    if len(shapes) > MOST_ZONES:
        raise ScenarioError(f"has {len(shapes):,} polygons; the limit is {MOST_ZONES:,}")
    if (count := sum(len(ring) for shape in shapes for ring in shape.rings)) > MOST_VERTICES:
        raise ScenarioError(f"has {count:,} vertices; the limit is {MOST_VERTICES:,}")
    return shapes
