"""ESRI ASCII rasters that fit in memory.

GDAL is not used for these: it reads a mistyped cell as 0, and says nothing.
"""

import re

import numpy as np

from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.rasters.raster import Raster

_KEY = re.compile(r"(?!(nan?|inf|null)$)[a-z_]+")
_MISSING = ("na", "null", "*")
MOST_KEYS = 9


def read(text: str) -> Raster:
    words = ["nan" if word in _MISSING else word for word in text.lower().replace(",", ".").split()]
    header: dict[str, float] = {}
    try:
        while len(header) < MOST_KEYS and _KEY.fullmatch(words[2 * len(header)]):
            name, value = words[2 * len(header) : 2 * len(header) + 2]
            if name in header:
                raise ValueError(f"{name} is repeated")
            header[name] = float(value)
        values = np.array(words[2 * len(header) :], dtype=float)
        if min(shape := (int(header["nrows"]), int(header["ncols"]))) < 1:
            raise ValueError("it has no rows or no columns")
        values = values.reshape(shape)
        cell = complex(*(header[k] if k in header else header["cellsize"] for k in ("dx", "dy")))
        if "xllcenter" in header:
            corner = complex(header["xllcenter"], header["yllcenter"]) - cell / 2
        else:
            corner = complex(header["xllcorner"], header["yllcorner"])
    except KeyError as error:
        raise ScenarioError(f"is not an ESRI ASCII raster: its header lacks {error}") from None
    except (ValueError, IndexError, OverflowError) as error:
        raise ScenarioError(f"is not an ESRI ASCII raster: {str(error)[:200]}") from None
    missing = header.get("nodata_value", np.nan)
    # The lowest float is a common mark, and is printed with fewer digits in the cells.
    marked = values <= missing * (1 - 1e-4) if missing < -1e30 else values == missing
    return Raster.of(corner, cell, np.where(marked, np.nan, values)[::-1])
