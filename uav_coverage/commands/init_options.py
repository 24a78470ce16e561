"""The options of `uav-coverage init`. Every command loads this, so it imports nothing slow."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any


def add_to(init: ArgumentParser) -> None:
    init.add_argument(
        "area_file", type=Path, help=".plan, .kml, .kmz, .geojson, .shp, .gpkg, .gpx, .csv and more"
    )
    init.add_argument("--drones", type=int, required=True, metavar="N")
    init.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="default: the area file's name, with .yaml",
    )
    init.add_argument("--force", action="store_true", help="overwrite FILE")
    pair: dict[str, Any] = {"type": float, "nargs": 2}
    init.add_argument(
        "--fov", **pair, metavar=("H", "V"), help="fields of view, degrees; default: 70 50"
    )
    init.add_argument(
        "--sensor", **pair, metavar=("W", "H"), help="sensor size, mm; instead of --fov"
    )
    init.add_argument("--focal-length", type=float, metavar="MM", help="goes with --sensor")
    init.add_argument("--image-width", type=int, default=4000, metavar="PX", help="default: 4000")
    init.add_argument(
        "--altitude", **pair, default=(20, 120), metavar=("MIN", "MAX"), help="m; default: 20 120"
    )
    init.add_argument(
        "--patrol", action="store_true", help="keep moving, for a site too large to see"
    )
    init.add_argument(
        "--endurance", type=float, metavar="S", help="of a battery; adds spares to keep N aloft"
    )
    init.add_argument("--terrain", type=Path, metavar="FILE", help="elevations: .tif, .hgt or .asc")
    init.add_argument("--units", choices=("degrees", "metres"), help="for a file that does not say")
    init.add_argument(
        "--order", choices=("lat_lon", "lon_lat"), help="for a file that does not say"
    )
    init.add_argument("--crs", help="likewise, as in EPSG:32632")
    several: dict[str, Any] = {"action": "append", "default": []}
    init.add_argument("--name", **several, help="the region's name, title or id; may be repeated")
    init.add_argument(
        "--no-fly",
        **several,
        metavar="NAME_OR_FILE",
        help="a shape of the area file, or another file, to keep out of; may be repeated",
    )
