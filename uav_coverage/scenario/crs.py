"""Coordinate reference systems, by any of the names that files and people give them."""

import re
import warnings
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.errors import ScenarioError

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

WGS84 = "EPSG:4326"
# Systems are used somewhat beyond their stated area, as one UTM zone is for a whole country.
BEYOND_ITS_AREA = 15.0  # degrees
SAME_PLACE = 3e-5  # degrees, or about 3 m: more than two names for one datum differ by

_CODE = re.compile(
    r"(?:\+?init=|https?://\S*?[/#]|urn:)?(epsg|esri)(?:\.xml#|/0/|:geographicCRS:|[ :/_=-]*)"
    r"(\d{4,6})(?:/[a-z0-9]*/?)?",
    re.I,
)
_NAMES_A_FILE = re.compile(
    r"grids\s*=\s*(?!@null(\s|\"|$))|(init|file|model)\s*=|_grids|file\s*[\[(]|^\{", re.I
)


@dataclass(frozen=True)
class System:
    """Its coordinates are always rows of east and north, whatever order its authority sets."""

    crs: "CRS"

    @property
    def name(self) -> str:
        return repr(self.crs.name[:80])

    @property
    def in_degrees(self) -> bool:
        return bool(self.crs.is_geographic)

    @property
    def north_first(self) -> bool:
        """Whether its authority lists the latitude, or the northing, first."""
        first, second = (axis.direction for axis in self.crs.axis_info[:2])
        return first == "north" and second in ("east", "west")

    def to_degrees(self, rows: Floats) -> Floats:
        """Return longitude and latitude on WGS 84, which are infinite for a point off the Earth."""
        return np.array(self._transformer.transform(*rows.T.tolist())).T

    def from_degrees(self, rows: Floats) -> Floats:
        east, north = rows.T.tolist()
        return np.array(self._transformer.transform(east, north, direction="INVERSE")).T

    def check_is_for(self, degrees: Floats) -> None:
        """Refuse points that all land far from where the system is used."""
        if (area := self.crs.area_of_use) is None or not len(degrees):
            return
        half = ((area.east - area.west) % 360 or 360) / 2
        longitude, latitude = np.nan_to_num(degrees, nan=999, posinf=999, neginf=999).T
        across = np.abs((longitude - area.west - half + 180) % 360 - 180) - half
        along = np.maximum(area.south - latitude, latitude - area.north)
        if np.maximum(across, along).min() > BEYOND_ITS_AREA:
            raise ScenarioError(
                f"lies far outside the area of {self.name}; is that its system, and east first?"
            )

    @cached_property
    def _transformer(self) -> "Transformer":
        from pyproj import Transformer
        from pyproj.exceptions import ProjError

        try:
            return Transformer.from_crs(self.crs, WGS84, always_xy=True)
        except ProjError:
            raise ScenarioError(f"{self.name} cannot be converted to WGS 84") from None


@lru_cache(maxsize=64)
def system(name: str) -> System:
    """Look up a code, a URN, a URL, WKT or a PROJ string. Nothing is fetched or opened."""
    from pyproj import CRS
    from pyproj.exceptions import ProjError

    text = _respelled(re.sub(r"^(\d+)\.0$", r"\1", name.strip()))
    if _NAMES_A_FILE.search(text):
        raise ScenarioError(f"the coordinate system {name!r:.80} needs another file; use its code")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            crs = CRS.from_user_input(text)
        # PROJ answers any word with the system whose name is most like it.
        guessed = not re.search(r"[:=\[]", text) and _letters(text) != _letters(crs.name)
        if not guessed and (crs.is_geographic or crs.is_projected):
            return System(crs)
    except (ProjError, ValueError):
        pass
    raise ScenarioError(
        f"the coordinate system {name!r:.80} is unknown; name one by its code, as in EPSG:32632"
    )


def agreed(declared: str, stated: str | None, points: Floats) -> System:
    """Return the system that a file declares, unless `crs` puts its points somewhere else."""
    own = system(declared)
    if stated and len(points):
        here, there = (each.to_degrees(points[:1]) for each in (own, system(stated)))
        if not np.allclose(here, there, rtol=0, atol=SAME_PLACE):
            raise ScenarioError(f"declares {own.name}, but crs says {system(stated).name}")
    return own


def declared_by(wkt: str | None) -> str | None:
    """Return what GDAL gives as a file's system, unless that stands for none."""
    return None if not wkt or re.match(r'LOCAL_CS|ENGCRS|\w+\["Undefined', wkt) else wkt


def _respelled(name: str) -> str:
    if re.fullmatch(r"(\S*[:/])?(CRS|WGS)[ :_-]?(19)?84", name, re.I):
        return WGS84 if "wgs" in name.lower() else "OGC:CRS84"
    code = _CODE.fullmatch(name) or re.fullmatch(
        r"urn:(?:x-)?ogc:def:crs:(epsg|esri):(?:[\d.]*:)?(\d+)", name, re.I
    )
    if number := code[2] if code else re.fullmatch(r"\d{4,6}", name, re.A) and name:
        if number in ("102100", "900913"):  # older codes for the web's Mercator
            return "EPSG:3857"
        return f"{'ESRI' if int(number) > 32767 else code[1].upper() if code else 'EPSG'}:{number}"
    return name


def _letters(name: str) -> str:
    return re.sub(r"\W|_", "", name.lower())
