"""How loading grows with a national no-fly file: `python -m benchmarks.readers`."""

import json
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import fiona
import numpy as np

from benchmarks.speed import show
from uav_coverage import load_scenario

COUNTS, VERTICES, NEARBY = (500, 5000), 48, 3
LONGITUDE, LATITUDE = 9.3, 46.2


def zones(count: int) -> list[list[list[float]]]:
    """Return round zones: a few on the site, and the rest 20 to 500 km from it."""
    random = np.random.default_rng(0)
    centres = random.uniform(0.3, 4.5, count) * np.exp(1j * random.uniform(0, 2 * np.pi, count))
    centres[:NEARBY] = 0.002 * np.arange(1, NEARBY + 1) + 0.001j
    rim = 0.0004 * np.exp(2j * np.pi * (np.arange(VERTICES + 1) % VERTICES) / VERTICES)
    rings = complex(LONGITUDE, LATITUDE) + centres[:, None] + rim
    return np.stack([rings.real, rings.imag], axis=-1).round(7).tolist()


def write(path: Path, rings: list[list[list[float]]]) -> None:
    features = [
        {
            "properties": {"name": f"Zone {k}"},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }
        for k, ring in enumerate(rings)
    ]
    if path.suffix == ".geojson":
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    elif path.suffix == ".kml":
        polygon = (
            "<Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>{}</coordinates>"
            "</LinearRing></outerBoundaryIs></Polygon></Placemark>"
        )
        each = (polygon.format(" ".join(f"{x},{y}" for x, y in ring)) for ring in rings)
        path.write_text(f"<kml>{''.join(each)}</kml>")
    else:
        schema = {"geometry": "Polygon", "properties": {"name": "str"}}
        driver = "GPKG" if path.suffix == ".gpkg" else "ESRI Shapefile"
        with fiona.open(str(path), "w", driver, schema, crs="EPSG:4326") as file:
            file.writerecords(features)


def scenario(path: Path) -> dict[str, object]:
    return {
        "origin": {"latitude": LATITUDE, "longitude": LONGITUDE},
        "region": {"polygon": [[0, 0], [600, 0], [600, 300], [0, 300]]},
        "no_fly": [{"file": str(path)}],
        "altitude": {"min": 20, "max": 120},
        "camera": {"pinhole": {"hfov_deg": 70, "vfov_deg": 50}},
        "agents": [{"name": "uav1", "pose": [10, 10, 0, 0]}],
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".geojson", ".kml", ".shp", ".gpkg"):
            paths = [Path(folder, f"zones_{count}{suffix}") for count in COUNTS]
            for path, count in zip(paths, COUNTS, strict=True):
                write(path, zones(count))
            loads = [partial(load_scenario, scenario(path)) for path in paths]
            kept = [len(load().mission.no_fly) for load in loads]
            few, many = (
                min(timeit.repeat(load, "gc.enable()", time.process_time, repeat=2, number=1))
                for load in loads
            )
            label = f"{COUNTS[1]:,} zones against {COUNTS[0]}, {suffix}"
            show(label, many / few, f"{many:.2f} s of CPU; zones kept: {kept[0]} and {kept[1]}")


if __name__ == "__main__":
    main()
