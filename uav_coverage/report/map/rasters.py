"""Values over the ground, as small pictures that map.js lays on the map."""

import base64
import io
import math
from typing import Any

import numpy as np
from PIL import Image

from uav_coverage.geometry.types import Floats
from uav_coverage.objective.ground import Ground
from uav_coverage.report.headlines import plain
from uav_coverage.report.palette import density_raster

Json = dict[str, Any]
#: Red, green, blue and opacity, evenly spaced from the lowest value to the highest.
Ramp = tuple[tuple[int, int, int, int], ...]
IMPORTANCE: Ramp = ((255, 205, 90, 0), (250, 170, 50, 115), (220, 105, 15, 170))
AGES: Ramp = ((140, 150, 220, 0), (110, 105, 190, 100), (70, 50, 140, 175))
LEVELS = 32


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
