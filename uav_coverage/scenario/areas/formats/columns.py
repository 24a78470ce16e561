"""Which columns of a table hold the coordinates, and what their values are."""

import re
from dataclasses import dataclass

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.areas.drawing import DEGREES, METRES
from uav_coverage.scenario.areas.formats import angles, cells
from uav_coverage.scenario.areas.formats.cells import Row
from uav_coverage.scenario.errors import ScenarioError

#: The words that head the east and the north column, and the units that they imply.
_HEADINGS = (
    ({"lon", "lng", "long", "longitude"}, {"lat", "latitude"}, DEGREES),
    ({"east", "easting"}, {"north", "northing"}, None),
    ({"x"}, {"y"}, None),
    ({"east", "west", "e", "w"}, {"north", "south", "n", "s"}, None),
)
_OF_A_HEMISPHERE = re.compile(r"hem|lat|lon|lng|^\W*(n\W?s|s\W?n|e\W?w|w\W?e)\W*$", re.I)
_LETTERS = {word: word[0].upper() for word in ("north", "south", "east", "west", *"nsew")}
_AXES = ("EW", "NS")
_PART_OF_AN_ANGLE = re.compile(
    r"(lat|lon|lng)(?:g|itude|gitude)?(d|m|s)(?:eg|egrees?|in|inutes?|ec|econds?)?"
)


@dataclass(frozen=True)
class Columns:
    east: int
    north: int
    units: str | None  # if the table says


def words(heading: str) -> set[str]:
    return set(re.findall(r"[a-z]+", heading.lower()))


def cell(row: Row, column: int) -> str:
    return "".join(row[1][column : column + 1])


def with_whole_angles(header: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """Join columns of degrees, minutes and seconds, such as lat_deg, lat_min and lat_sec."""
    axes: dict[str, dict[str, int]] = {}
    for column, heading in enumerate(header):
        if found := _PART_OF_AN_ANGLE.fullmatch(re.sub("[^a-z]", "", heading.lower())):
            axes.setdefault(found[1], {})[found[2]] = column
    for axis, parts in axes.items():
        if "d" not in parts or "m" not in parts:
            continue
        if "s" in parts and _letters_in(rows, parts["s"]):
            del parts["s"]
        header, rows = (
            list(header),
            [(line, row + [""] * (len(header) - len(row))) for line, row in rows],
        )
        for _, row in rows:
            angle = "".join(
                row[parts[k]] + sign for k, sign in zip("dms", "°'\"", strict=True) if k in parts
            )
            for column in parts.values():
                row[column] = angle if column == parts["d"] else ""
        for column in parts.values():
            header[column] = axis if column == parts["d"] else ""
    return header, rows


def headed(header: list[str], rows: list[Row]) -> Columns | None:
    """Return the columns that a header names, or None if the row is no such header."""
    found = list(map(words, header))
    for east_words, north_words, units in _HEADINGS:
        east, north = (
            [i for i, said in enumerate(found) if said & own and not said & other]
            for own, other in ((east_words, north_words), (north_words, east_words))
        )
        if east and north:
            east, north = ([i for i in axis if not _letters_in(rows, i)] for axis in (east, north))
        if not east or not north or ("e" in east_words and any(map(cells.is_coordinate, header))):
            continue
        if len(east) > 1 or len(north) > 1:
            raise ScenarioError(
                f"has several columns for one coordinate: {', '.join(header)[:200]}"
            )
        said, heading = found[east[0]], header[east[0]]
        if said & {"km", "rad"}:
            raise ScenarioError(f"the column {heading!r} is in neither metres nor degrees")
        if said & {"deg", "degrees"} or "°" in heading:
            units = DEGREES
        elif not units and said & {"m", "metres", "meters"}:
            units = METRES
        return Columns(east[0], north[0], units)
    return None


def says_degrees(rows: list[Row], *columns: int) -> bool:
    """Whether the cells have degree signs, or minutes and seconds."""
    written = (cell(row, column) for row in rows[:50] for column in columns)
    return any(angles.is_marked(c) and ("°" in c or not cells.is_number(c)) for c in written)


def axis_of(rows: list[Row], column: int) -> str | None:
    """Return "EW" or "NS" if a column's cells, or the letters in the next one, say which it is."""
    letters = _letters_in(rows, column + 1) or {angles.hemisphere(cell(r, column)) for r in rows}
    return next((axis for axis in _AXES if letters <= set(axis)), None)


def metres(header: list[str], rows: list[Row], found: Columns) -> Floats:
    columns = found.east, found.north
    values = cells.numbers([(row[0], cell(row, k)) for row in rows for k in columns])
    signs = [-1 if words("".join(header[k : k + 1])) & {"west", "south"} else 1 for k in columns]
    return _finite(np.reshape(values, (-1, 2)) * signs)


def degrees(header: list[str], rows: list[Row], found: Columns) -> Floats:
    """Read angles, whose hemisphere may be in their own cell, in another, or in the header."""
    columns = found.east, found.north
    sides = _hemispheres(header, rows, found)
    values, plain = np.zeros((len(rows), 2)), {}
    for index, axis in np.ndindex(values.shape):
        line, text = rows[index][0], cell(rows[index], columns[axis])
        letter = (
            "" if text[-1:].isdigit() and text[:1] in "-0123456789" else angles.hemisphere(text)
        )
        if letter and letter not in _AXES[axis]:
            name = ("longitude", "latitude")[axis]
            raise ScenarioError(f"line {line}: {text!r} is no {name}; are the columns swapped?")
        if letter:
            sides[axis][index] = letter
        lettered = text if letter else text + sides[axis][index]
        run_together = re.match(r"\d{4}", text) and angles.is_angle(lettered)
        if cells.is_number(text) and not run_together:
            plain[index, axis] = line, text
        elif (angle := angles.degrees(line, lettered if run_together else text)) is None:
            raise ScenarioError(f"line {line}: {text[:40]!r} is not a number")
        else:
            values[index, axis] = angle
    for place, value in zip(plain, cells.numbers(list(plain.values())), strict=True):
        values[place] = value
    negative = np.isin(np.array(sides, dtype=str).T, ("S", "W")).reshape(values.shape)
    for signs, axis in zip(np.where(negative, np.sign(values), 0).T, _AXES, strict=True):
        if signs.min() < 0 < signs.max():
            raise ScenarioError(f"has both signs under {axis[1]}; use either signs or letters")
    return _finite(np.where(negative, -np.abs(values), values))


def _hemispheres(header: list[str], rows: list[Row], found: Columns) -> list[list[str]]:
    """Return each row's letter for east and for north, or "" where the table gives none."""
    width = len(header) or len(rows[0][1])
    lettered = {k: _letters_in(rows, k) for k in range(width)}
    own = [[k for k in lettered if lettered[k] & set(axis)] for axis in _AXES]
    pure = [[k for k in own[a] if lettered[k] <= set(axis)] for a, axis in enumerate(_AXES)]
    sides = []
    for index, (axis, column) in enumerate(zip(_AXES, (found.east, found.north), strict=True)):
        # A lone column of S may be a slope's aspect, so it needs a heading or its fellow.
        named = [k for k in own[index] if header and _OF_A_HEMISPHERE.search(header[k])]
        blank = [k for k in pure[index] if not "".join(header[k : k + 1])]
        if columns := named or (pure[index] if all(pure) else blank):
            nearest = min(columns, key=lambda k: abs(k - column - 0.5))
            letters = ["".join(set(_letters(cell(row, nearest))) & set(axis)) for row in rows]
            if "" in letters:
                line = rows[letters.index("")][0]
                raise ScenarioError(f"line {line} does not say which of {' and '.join(axis)} it is")
            sides.append(letters)
        else:
            said = words("".join(header[column : column + 1]))
            letters = sorted({_LETTERS.get(word, "") for word in said} & set(axis))
            single = len(letters) == 1 and not said & {"m", "neg", "negative"}
            sides.append([letters[0] if single else ""] * len(rows))
    return sides


def _letters(text: str) -> str:
    if re.fullmatch("[NS][ /]?[EW]", text, re.I):
        return (text[0] + text[-1]).upper()
    return _LETTERS.get(text.lower().rstrip("."), "")


def _letters_in(rows: list[Row], column: int) -> set[str]:
    """Return the compass letters in a column, if most of its first cells hold nothing else."""
    found = [_letters(cell(row, column)) for row in rows[:50]]
    return set("".join(found)) if 2 * found.count("") < len(found) else set()


def _finite(points: Floats) -> Floats:
    if not np.isfinite(points).all():
        raise ScenarioError("has a coordinate that is not a finite number")
    return points
