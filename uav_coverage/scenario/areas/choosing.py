"""Choose among a file's shapes, and say what they are."""

from collections.abc import Callable, Sequence

from uav_coverage.scenario.areas.drawing import Shape
from uav_coverage.scenario.areas.placing import own_origin, place
from uav_coverage.scenario.checks import printable
from uav_coverage.scenario.errors import ScenarioError, suggest

NAME_SETTING = "`name` (--name for init)"
MOST_NAMED = 8  # in one message


def named(shapes: Sequence[Shape], names: Sequence[str]) -> list[Shape]:
    """Return the shapes with any of the names, in the file's order."""
    by_name: dict[str, list[Shape]] = {}
    by_alias: dict[str, list[Shape]] = {}
    for shape in shapes:
        by_name.setdefault(shape.label.name, []).append(shape)
        for alias in (*shape.label.names, f"#{shape.number}"):
            by_alias.setdefault(alias, []).append(shape)
    numbers: set[int] = set()
    for name in names:
        if not (found := by_name.get(name.strip()) or by_alias.get(name.strip())):
            known = sorted(printable(name)[:80] for name in by_name if name)
            hint = (
                suggest(name, known) if known else "its shapes have no names, but #1 is the first"
            )
            raise ScenarioError(f"has no shape called {name!r}; {hint[:500]}")
        numbers.update(shape.number for shape in found)
    return [shape for shape in shapes if shape.number in numbers]


def own_area(shape: Shape, in_degrees: bool) -> float | None:
    """Return a shape's area wherever it lies, or None if it has none."""
    try:
        return place(shape, own_origin(shape) if in_degrees else None).area.area
    except ScenarioError:
        return None


def square_metres(area: float) -> str:
    return f"{area:,.0f} m²" if area >= 100 else f"{area:.3g} m²"


def with_areas(shapes: Sequence[Shape], in_degrees: bool) -> str:
    def described(shape: Shape) -> str:
        area = own_area(shape, in_degrees)
        size = "no valid outline" if area is None else square_metres(area)
        return f"{shape.title} ({size}{', hidden' if shape.label.hidden else ''})"

    return first_few(shapes, described)


def with_reasons(shapes: Sequence[Shape], reason: str = "") -> str:
    return first_few(shapes, lambda shape: f"{shape.title} ({shape.fault or reason})")


def first_few(shapes: Sequence[Shape], described: Callable[[Shape], str]) -> str:
    more = f" and {len(shapes) - MOST_NAMED:,} more" if len(shapes) > MOST_NAMED else ""
    return ", ".join(map(described, shapes[:MOST_NAMED])) + more
