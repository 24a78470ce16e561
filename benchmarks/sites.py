"""Reference sites, and seeded random sites and missions, as scenario mappings."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import shapely
import yaml

Keys = dict[str, Any]
ROUGH_LINK = {"position_noise": 0.3, "delay": 0.2, "loss": 0.2}
DATA = Path(__file__).parents[1] / "test" / "data"
REFERENCES = ("field", "hotspots", "courtyard")


def reference(name: str) -> tuple[Keys, float]:
    """Return a reference site and its best known H."""
    keys, known = (yaml.safe_load((DATA / f"{n}.yaml").read_text()) for n in (name, "expected"))
    return keys, known[name]["best_known_objective"]


def site(seed: int, shape: str | None = None) -> Keys:
    """Return a convex field, a concave yard or a wide area with hot spots. Pads are in a corner."""
    random = np.random.default_rng(seed)
    shape = shape or ("field", "yard", "hot_spots")[seed % 3]
    width, height = random.uniform(260, 380), random.uniform(170, 260)
    keys: Keys = {}
    if shape == "field":
        angles = (np.arange(6) + random.uniform(-0.3, 0.3, 6)) * math.tau / 6
        rim = np.c_[width * (1 + np.cos(angles)), height * (1 + np.sin(angles))] / 2
        outline = shapely.MultiPoint([(0, 0), (70, 0), (0, 40), *rim]).convex_hull
    elif shape == "yard":
        west, east = random.uniform(0.25, 0.4), random.choice([random.uniform(0.6, 0.75), 1.1])
        court = shapely.box(west * width, random.uniform(60, 110), east * width, 2 * height)
        outline = shapely.box(0, 0, width, height) - court
    else:
        width, height = random.uniform(450, 700), random.uniform(300, 450)
        outline = shapely.box(0, 0, width, height)
        peaks = [
            {
                "center": [random.uniform(0.4, 0.92) * width, random.uniform(0.15, 0.9) * height],
                "sigma": random.uniform(15, 45),
                "weight": random.uniform(2, 6),
            }
            for _ in range(random.integers(1, 5))
        ]
        keys["density"] = {"base": random.choice([0.02, 0.05, 0.2]), "gaussians": peaks}
    cameras = [
        {"pinhole": {"hfov_deg": 70, "vfov_deg": 50}},
        {"pinhole": {"hfov_deg": random.uniform(55, 85), "vfov_deg": random.uniform(40, 60)}},
        {"pinhole": {"hfov_deg": 65, "vfov_deg": 45, "tilt_deg": random.uniform(10, 25)}},
        {"ellipse": {"a": 16, "b": 10, "offset": [random.uniform(0, 6), 0]}},
    ]
    z = random.choice([0.0, 20.0])
    return keys | {
        "region": {"polygon": list(outline.exterior.coords)},
        "altitude": {"min": 20, "max": 120},
        "camera": cameras[random.integers(len(cameras))],
        "agents": [
            {"name": f"uav{k + 1}", "pose": [20 + 8 * (k % 4), 12 + 8 * (k // 4), z, 0]}
            for k in range(random.integers(4, 11))
        ],
        "simulation": {"duration": 300, "step": 0.1, "lag": 0.65, "seed": seed},
    }


def walled(seed: int) -> Keys:
    """Return hot spots behind a no-fly wall that spans most of the site."""
    keys = site(seed, "hot_spots")
    _, _, width, height = shapely.Polygon(keys["region"]["polygon"]).bounds
    wall = shapely.box(0.25 * width, -100, 0.25 * width + 20, 0.8 * height)
    return keys | {"no_fly": [{"polygon": list(wall.exterior.coords)}]}


def unusual(seed: int) -> Keys:
    """Return in turn a crowded site, a mixed fleet, a 3 m room and a 3 km site."""
    keys, random = site(seed), np.random.default_rng([seed, 2])
    if seed % 4 == 0:
        small = scaled(keys, random.uniform(0.2, 0.5), 1)
        return keys | {"region": small["region"], "density": small["density"]}
    if seed % 4 == 1:
        for other, agent in enumerate(keys["agents"]):
            agent["camera"] = site(other)["camera"]
            agent["altitude"] = {"min": 20, "max": random.uniform(60, 140)}
        return keys
    if seed % 4 == 2:
        return scaled(keys, 0.01, 1e6) | {"limits": {"speed": 0.5, "separation": 0.06}}
    return scaled(keys, 8, 1e-6) | {"limits": {"speed": 25, "climb": 8, "separation": 20}}


def rough(keys: Keys) -> Keys:
    return keys | {"simulation": keys["simulation"] | ROUGH_LINK}


def scaled(keys: Keys, length: float, density: float) -> Keys:
    """Return the same mission with every length, and phi, multiplied."""

    def times(value: Any) -> Any:
        return (np.array(value, dtype=float) * length).tolist()

    phi = keys.get("density", {"base": 1, "gaussians": []})
    limits = {"speed": 8, "climb": 3, "descent": 1.5, "separation": 5, "braking": 3}
    camera = keys["camera"]
    if "ellipse" in camera:
        camera = {"ellipse": {key: times(value) for key, value in camera["ellipse"].items()}}
    peaks = [
        {"center": times(g["center"]), "sigma": times(g["sigma"]), "weight": g["weight"] * density}
        for g in phi["gaussians"]
    ]
    return keys | {
        "region": {"polygon": times(keys["region"]["polygon"])},
        "altitude": {key: times(value) for key, value in keys["altitude"].items()},
        "camera": camera,
        "density": {"base": phi["base"] * density, "gaussians": peaks},
        "agents": [a | {"pose": [*times(a["pose"][:3]), a["pose"][3]]} for a in keys["agents"]],
        "limits": {key: times(value) for key, value in limits.items()},
    }


def encounter(seed: int) -> tuple[Keys, list[list[float]]]:
    """Return a mission, and poses from which flying home is head-on or crossing traffic."""
    random = np.random.default_rng(seed)
    kind, count = seed % 3, int(random.integers(1, 6))
    lane = (np.arange(count) - (count - 1) / 2) * random.uniform(7, 15) * 1j + random.uniform(
        50, 110
    )
    if kind == 0:  # two rows swap places
        pads = np.r_[lane, -lane.conj()]
        starts = -pads.conj()
    elif kind == 1:  # two rows cross at right angles
        pads, starts = np.r_[lane + 30, (lane + 30) * 1j], np.r_[-lane.conj(), -lane.conj() * 1j]
    else:  # a ring turns inside out through its centre
        pads = lane[0].real * np.exp(1j * np.arange(2 * count + 1) * math.tau / (2 * count + 1))
        starts = -pads
    square = shapely.box(-160, -160, 160, 160)
    keys = {
        "region": {"polygon": list(square.exterior.coords)},
        "altitude": {"min": 10, "max": 60},
        "camera": {"disk": {"radius": 6}},
        "agents": [
            {"name": f"uav{k}", "pose": [pad.real, pad.imag, 0, 0]} for k, pad in enumerate(pads)
        ],
        "limits": {"speed": random.choice([4, 8, 12]), "separation": random.choice([3, 5])},
        "simulation": {"duration": 200, "lag": random.choice([0, 0.3, 0.65, 0.8]), "seed": seed},
    }
    if seed % 4 == 1:  # they all have to pass one gate
        posts = (shapely.box(-5, 12, 5, 300), shapely.box(-5, -300, 5, -12))
        if kind == 0:
            keys["no_fly"] = [{"polygon": list(post.exterior.coords)} for post in posts]
    return (rough(keys) if seed % 2 else keys), [[p.real, p.imag, 12.0, 0.0] for p in starts]


def cluttered(seed: int) -> Keys:
    """Return a site with no-fly zones and other limits, and often a bad link or a failure."""
    random, keys = np.random.default_rng([seed, 1]), site(seed)
    _, _, width, height = shapely.Polygon(keys["region"]["polygon"]).bounds
    keys["no_fly"] = [
        {
            "circle": {
                "center": [random.uniform(0.35, 0.9) * width, random.uniform(0, 1) * height],
                "radius": random.uniform(5, 30),
            }
        }
        for _ in range(random.integers(0, 4))
    ]
    keys["limits"] = {"speed": random.choice([4, 8, 12]), "separation": random.choice([3, 5, 7])}
    keys["simulation"] |= {"duration": 120, "lag": random.choice([0, 0.3, 0.65, 0.8])}
    if seed % 4 >= 2:
        fails = random.uniform(10, 60)
        keys["simulation"]["events"] = [
            {"time": fails, "fail": "uav2"},
            {"time": fails + random.uniform(5, 50), "join": "uav2"},
        ]
    return rough(keys) if seed % 2 else keys


def pad_block(seed: int, count: int = 0, spacing: float = 0.0) -> Keys:
    """Return a fleet on a tight grid of pads, which is sent home at 80 s."""
    random, keys = np.random.default_rng([seed, 3]), site(seed, "field")
    count = count or int(random.integers(6, 41))
    spacing = spacing or random.uniform(6, 10)
    columns = math.ceil(math.sqrt(count))
    corner = (15, 10) if seed % 2 else (130, 80)
    pads = [(spacing * (k % columns), spacing * (k // columns)) for k in range(count)]
    keys["agents"] = [
        {"name": f"uav{k + 1}", "pose": [corner[0] + x, corner[1] + y, 0, 0]}
        for k, (x, y) in enumerate(pads)
    ]
    keys["simulation"] |= {"duration": 380, "events": [{"time": 80, "order": "home"}]}
    return keys


def estate(seed: int, weighted: bool = False) -> Keys:
    """Return a site that is far larger than its fleet can see at once, and a patrol of it."""
    random = np.random.default_rng([seed, 4])
    corners, size = int(random.integers(5, 10)), random.uniform(450, 700) * (1 + 0.25 * weighted)
    angles = (np.arange(corners) + random.uniform(-0.3, 0.3, corners)) * math.tau / corners
    rim = size * random.uniform(0.55, 1.1, corners) * np.exp(1j * angles)
    rim = (rim.real + 1j * rim.imag * random.uniform(0.65, 1)) * np.exp(1j * random.uniform(0, 7))
    pad, count = 0.85 * rim[0], int(random.integers(3, 7))
    cameras = [
        {"pinhole": {"hfov_deg": 70, "vfov_deg": 50}},
        {"pinhole": {"hfov_deg": random.uniform(60, 85), "vfov_deg": random.uniform(40, 55)}},
        {"pinhole": {"hfov_deg": 65, "vfov_deg": 45, "tilt_deg": random.uniform(5, 20)}},
        {"disk": {"radius": random.uniform(12, 16)}},
    ]
    keys = {
        "region": {"polygon": np.c_[rim.real, rim.imag].tolist()},
        "altitude": {"min": 20, "max": 120},
        "camera": cameras[seed % 4],
        "control": {"law": "patrol"},
        "patrol": {"altitude": random.uniform(60, 80)},
        "agents": [
            {"name": f"uav{k + 1}", "pose": [pad.real + 10 * k, pad.imag, 0, 0]}
            for k in range(count)
        ],
        "simulation": {"duration": 3000 if weighted else 1800, "lag": 0.65, "seed": seed},
    }
    if weighted:
        centres = random.choice(rim, random.integers(1, 4), replace=False) * random.uniform(
            0.3, 0.6
        )
        peaks = [
            {
                "center": [c.real, c.imag],
                "sigma": random.uniform(80, 140),
                "weight": random.uniform(2, 5),
            }
            for c in centres
        ]
        keys["density"] = {"base": 0.05, "gaussians": peaks}
    return keys


def hills(seed: int, keys: Keys, folder: Path, steepest: float = 35.0) -> Keys:
    """Return the mission over seeded hills, whose raster is written into `folder`."""
    random, cell = np.random.default_rng([seed, 5]), 10.0
    west, south, east, north = shapely.Polygon(keys["region"]["polygon"]).bounds
    margin = 0.3 * max(east - west, north - south)
    x, y = (
        np.arange(west - margin, east + margin, cell),
        np.arange(south - margin, north + margin, cell),
    )
    points, heights = x + 1j * y[:, None], np.zeros((len(y), len(x)))
    for _ in range(2 + round((east - west) * (north - south) / 1e5)):
        top = complex(random.uniform(west, east), random.uniform(south, north))
        sigma = random.uniform(45, 110)
        heights += (
            random.uniform(-0.5, 1) * sigma * np.exp(-0.5 * np.abs((points - top) / sigma) ** 2)
        )
    slope = np.hypot(*np.gradient(heights, cell)).max()
    heights = 400 + heights * math.tan(math.radians(steepest)) / slope
    head = f"ncols {len(x)}\nnrows {len(y)}\nxllcenter {x[0]}\nyllcenter {y[0]}\ncellsize {cell}"
    np.savetxt(folder / f"hills_{seed}.asc", heights[::-1], "%.2f", header=head, comments="")
    return keys | {"terrain": {"file": str(folder / f"hills_{seed}.asc"), "units": "metres"}}
