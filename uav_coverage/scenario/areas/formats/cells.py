"""Rows and numbers from delimited text, as spreadsheets and people write it."""

import csv
import re
from collections.abc import Iterator, Sequence

from uav_coverage.scenario.areas.formats import angles
from uav_coverage.scenario.areas.formats.wkt import is_wkt
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_BYTES

Row = tuple[int, list[str]]  # with its line number
_NUMBER = re.compile(
    r"([-+]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:E[-+]?\d+)?) ?°? ?([NSEW]?)", re.I | re.A
)
# A row that starts with a spreadsheet's error, or with # as a heading or a number sign, is data.
_COMMENT = re.compile(r"\s*(sep=.$|#(?![A-Z/0]+[!?]|N/A|#*[,;\t]|\d))")
_QUOTED = re.compile(r'(?:^|[,;\t|]) *"[^"]*("?)')
_QUOTE_CLOSES = re.compile(r'[^"]*"(?: *[,;\t|]|\s*$)')
MOST_BROKEN_CELLS = 8  # in one row: those with a line break in them
_GROUPED = re.compile(r"[-+]?\d{1,3}(?:([ ',.])\d{3})(?:\1\d{3})*(?!\1)[.,]\d+", re.A)


def rows(text: str) -> list[Row]:
    """Return the rows that are neither empty nor comments, split by the likeliest delimiter."""
    lines = [
        (number, line)
        for number, line in _records(text.replace("\xa0", " ").replace("−", "-").split("\n"))
        if line.strip(' \t,;|"') and not _COMMENT.match(line)
    ]
    sample = lines[len(lines) // 2 :][:40]

    def fit(delimiter: str) -> tuple[int, float]:
        found = [list(map(_coordinates_in, cells)) for _, cells in _split(sample, delimiter)]
        return sum(sum(row) >= 2 for row in found), sum(sum(row) / len(row) for row in found)

    usual = csv.field_size_limit(MOST_BYTES)  # a whole outline may stand in one cell
    try:
        return list(_split(lines, max(";\t| ,", key=fit)))
    finally:
        csv.field_size_limit(usual)


def is_coordinate(cell: str) -> bool:
    return is_number(cell) or angles.is_marked(cell)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_ungrouped(cell)))


def numbers(cells: Sequence[tuple[int, str]]) -> list[float]:
    """Read cells, each with its line number. They must all use one decimal mark."""
    values, marks = [], {}
    for line, cell in cells:
        match = _NUMBER.fullmatch(_ungrouped(cell))
        if not match:
            raise ScenarioError(f"line {line}: {cell[:40]!r} is not a number")
        marks.update(
            {mark: (line, cell) for mark in ".," if mark in match[1] and mark not in marks}
        )
        value = float(match[1].replace(",", "."))
        values.append(-abs(value) if match[2].upper() in ("S", "W") else value)
    if len(marks) > 1:
        both = " and ".join(f"{cell!r} on line {line}" for line, cell in marks.values())
        raise ScenarioError(f"mixes decimal marks, so one may group thousands: {both}; use one")
    return values


def _coordinates_in(cell: str) -> int:
    if is_wkt(cell):
        return 2
    return is_number(cell) or angles.is_angle(cell)


def _records(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Join the lines of a quoted cell. Stray quotes, such as ditto marks, must swallow no row."""

    def is_a_row(line: str) -> bool:
        return sum(is_coordinate(cell.strip(' "')) for cell in re.split(r"[,;\t|]", line)) >= 2

    def ends_in_a_quote(record: str) -> bool:
        return "" in _QUOTED.findall(record.replace('""', ""))

    plain, start = [line.replace('""', "") for line in lines], 0
    while start < len(lines):
        record, end = lines[start], start + 1
        for _ in range(MOST_BROKEN_CELLS):
            if '"' not in record or _COMMENT.match(record) or not ends_in_a_quote(record):
                break
            last = next((k for k in range(end, len(lines)) if '"' in plain[k]), None)
            if last is None or not _QUOTE_CLOSES.match(plain[last]):
                break
            if sum(map(is_a_row, lines[start : last + 1])) > 1:
                break
            record, end = " ".join(lines[start : last + 1]), last + 1
        yield start + 1, record
        start = end


def _ungrouped(cell: str) -> str:
    """Drop the thousands separator from a number that also has its decimal mark."""
    match = _GROUPED.fullmatch(cell)
    return cell.replace(match[1], "") if match else cell


def _split(lines: Sequence[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    for number, line in lines:
        try:
            cells = (
                line.split()
                if delimiter == " "
                else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            )
        except csv.Error as error:
            raise ScenarioError(f"line {number}: {error}") from None
        yield number, [cell.strip() for cell in cells]
