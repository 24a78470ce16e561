"""Between WGS 84 and `map`.

`map` is the azimuthal equidistant projection about the origin: each point lies at its true distance
and bearing along the geodesic. That holds in both hemispheres and across the date line, and
distorts lengths by under 1e-5 within 50 km.
"""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from uav_coverage.geometry.types import Floats, Points

if TYPE_CHECKING:
    from pyproj import Geod


@dataclass(frozen=True)
class Origin:
    """The datum of `map`, in degrees on WGS 84."""

    latitude: float
    longitude: float
    altitude: float | None = None  # of the ground plane, m above sea level

    def to_map(self, latitude: ArrayLike, longitude: ArrayLike) -> Points:
        """Return east + i north, in metres, as a flat array."""
        latitudes, longitudes = np.ravel(latitude).tolist(), np.ravel(longitude).tolist()
        count = len(latitudes)
        bearing, _, distance = _earth().inv(
            [self.longitude] * count, [self.latitude] * count, longitudes, latitudes
        )
        points: Points = 1j * np.array(distance) * np.exp(-1j * np.radians(bearing))
        return points

    def to_degrees(self, points: ArrayLike) -> tuple[Floats, Floats]:
        """Return the latitudes and the longitudes of points given as east + i north."""
        flat = np.ravel(points).astype(complex)
        longitude, latitude, _ = _earth().fwd(
            [self.longitude] * len(flat),
            [self.latitude] * len(flat),
            (90 - np.degrees(np.angle(flat))).tolist(),
            np.abs(flat).tolist(),
        )
        return np.array(latitude), np.array(longitude)


@cache
def _earth() -> "Geod":
    from pyproj import Geod  # an agent on a site in metres never needs it

    return Geod(ellps="WGS84")
