"""Values over the ground, as small pictures that map.js lays on the map."""

import base64
import io
import math
from typing import Any

import numpy as np
import shapely
from PIL import Image

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Floats
from uav_coverage.objective.ground import Ground
from uav_coverage.report.headlines import plain
from uav_coverage.report.palette import RASTER, density_raster

Json = dict[str, Any]
#: Red, green, blue and opacity, evenly spaced from the lowest value to the highest.
Ramp = tuple[tuple[int, int, int, int], ...]
IMPORTANCE: Ramp = ((255, 205, 90, 0), (250, 170, 50, 115), (220, 105, 15, 170))
AGES: Ramp = ((140, 150, 220, 0), (110, 105, 190, 100), (70, 50, 140, 175))
SHADE: Ramp = ((70, 80, 60, 0), (40, 48, 36, 120))
LEVELS = 32
SUN = np.array([-0.5, 0.5, 0.5**0.5])  # in the north-west and half way up, as on any map


def importance(ground: Ground) -> Json | None:
    """Return the picture of phi, unless that is the same everywhere."""
    if ground.density.uniform:
        return None
    values, corner, cell = density_raster(ground)
    inside = values[np.isfinite(values)]
    if not inside.size or inside.min() == inside.max():
        return None
    least, most = float(inside.min()), float(inside.max())
    drawn = picture((values - least) / (most - least), IMPORTANCE, corner - ground.origin, cell)
    return drawn | {"note": f"{plain(least, 3)} to {plain(most, 3)}"}


def hill_shading(mission: Mission) -> Json | None:
    """Return the picture of the terrain inside the fence, if there is any."""
    if not mission.terrain:
        return None
    west, south, east, north = mission.fence.bounds
    cell = max(east - west, north - south) / RASTER
    x, y = np.meshgrid(*(np.arange(a, b + cell, cell) for a, b in ((west, east), (south, north))))
    points, height = x + 1j * y, mission.terrain.height
    heights, inside = height(points), shapely.intersects_xy(mission.fence, x, y)
    run = max(cell, mission.terrain.resolution)  # over any less, the raster's cells would show
    eastwards, northwards = (
        (height(points + step) - height(points - step)) / run for step in (run / 2, 1j * run / 2)
    )
    lit = np.stack([-eastwards, -northwards, np.ones_like(x)], axis=-1) @ SUN
    lit /= np.sqrt(1 + eastwards**2 + northwards**2)
    corner = complex(west - cell / 2, south - cell / 2) - mission.ground.origin
    low, high = np.percentile(heights[inside] if inside.any() else heights, [0, 100])
    drawn = picture(np.where(inside, 1 - lit, 0.0), SHADE, corner, cell)
    return drawn | {"note": f"{high - low:.0f} m from lowest to highest"}


def ages(seconds: Floats, oldest: float, corner: complex, cell: float) -> Json:
    """The darkest shade is the whole number of minutes that `oldest` is within."""
    minutes = max(math.ceil(oldest / 60), 1)
    return picture(seconds / (60 * minutes), AGES, corner, cell) | {"note": f"0 to {minutes} min"}


def picture(shares: Floats, ramp: Ramp, corner: complex, cell: float) -> Json:
    """`shares` run from 0 to 1, row by row from the south. NaN is drawn as 0 is."""
    levels = np.rint(np.nan_to_num(shares).clip(0, 1) * (LEVELS - 1)).astype(np.uint8)
    stops = np.linspace(0, LEVELS - 1, len(ramp))
    colours = np.array([np.interp(range(LEVELS), stops, part) for part in np.transpose(ramp)])
    image, file = Image.fromarray(levels), io.BytesIO()
    image.putpalette(colours[:3].T.astype(np.uint8).tobytes())
    image.save(file, "PNG", transparency=colours[3].astype(np.uint8).tobytes())
    return {
        "image": "data:image/png;base64," + base64.b64encode(file.getvalue()).decode(),
        "box": [corner.real, corner.imag, cell * image.width, cell * image.height],
    }
