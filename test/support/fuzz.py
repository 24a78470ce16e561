"""A sound file for each of our parsers, and what a scenario makes of it once it is damaged."""

import json
import math
import signal
from contextlib import contextmanager

from support import areas
from support.areas import HOLE, OUTLINE, degrees
from support.damage import damaged
from support.scenarios import box, keys
from uav_coverage import ScenarioError, load_scenario

RING, GAP = degrees(OUTLINE), degrees(HOLE)
MOST_CPU_SECONDS = 10  # for one file, which takes milliseconds unless a parser is stuck
MAST = {"properties": {"radius": "50 m"}, "geometry": {"type": "Point", "coordinates": GAP[0]}}
LINK = "<kml><NetworkLink><Link><href>files/a.kml</href></Link></NetworkLink></kml>"
CORRIDOR = {
    "complexItemType": "CorridorScan",
    "CorridorWidth": 9,
    "polyline": [p[::-1] for p in GAP],
}
SAMPLES = {
    **areas.texts(RING),
    "site.kmz": areas.zipped({"doc.kml": LINK, "files/a.kml": areas.kml(RING, GAP)}),
    "paths.kml": areas.placemarks(("a", "LineString", [*RING, RING[0]]), ("b", "Point", GAP[:1])),
    "holes.json": areas.esri(*map(areas.projected, (RING, GAP)), wkid=32632),
    "circle.geojson": json.dumps({"crs": "EPSG:4326", "features": [MAST]}),
    "corridor.plan": json.dumps({"mission": {"items": [CORRIDOR]}}),
    "circles.csv": "name;lat;lon;radius_m\n" + "".join(f"a;{y};{x};9\n" for x, y in GAP),
    "parts.csv": "field,lat,NS,lon,EW,note\n"
    + "".join(f'{len(r)},{y},N,{x},E,"a\nb"\n' for r in (RING, GAP) for x, y in r),
    "grid.asc": "ncols 2\nnrows 2\nxllcorner 8.5\nyllcorner 47.4\ncellsize 0.001\n1 2\n3 nan\n",
    "grid.txt": "Title\n0,5;2\n3;0\n",
}
GRIDS = {"grid.asc": {"units": "degrees"}, "grid.txt": {"corner": [0, 0], "cell": 50}}


def outcome(folder, name, chance):
    """Return "read" or "refused", or else fail. Without `chance`, nothing is damaged."""
    sound = SAMPLES[name] if isinstance(SAMPLES[name], bytes) else SAMPLES[name].encode()
    path = folder / name
    path.write_bytes(damaged(sound, chance) if chance else sound)
    area = {"file": str(path)}
    site = keys(origin={"latitude": 47.4, "longitude": 8.5}, region={"polygon": box(0, 0, 99, 99)})
    if name in GRIDS:
        site["density"] = {"grid": area | GRIDS[name]}
    else:
        site |= {"no_fly": area} if chance and chance.random() < 0.3 else {"region": area}
    try:
        with _cpu_limit():
            mission = load_scenario(site).mission
    except ScenarioError as error:
        assert error.key.endswith(".file") or error.key.startswith("density")
        assert "\n" not in error.cause
        return "refused"
    for found in (mission.ground.region, mission.fence, *mission.no_fly):
        assert found.is_valid
        assert 0 < found.area < math.inf
    return "read"


@contextmanager
def _cpu_limit():
    def stuck(*_):
        raise AssertionError("a parser is stuck")

    usual = signal.signal(signal.SIGPROF, stuck)
    signal.setitimer(signal.ITIMER_PROF, MOST_CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, usual)
