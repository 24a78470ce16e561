"""Real PX4 firmware on its built-in simulator."""

import csv
import os
import re
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import yaml

from support.scenarios import DATA, save

BUILD = Path(os.environ.get("PX4_BUILD", "/nonexistent"))
needs_px4 = pytest.mark.skipif(
    not (BUILD / "bin" / "px4").exists(), reason="PX4_BUILD does not name a SITL build"
)
SITE = DATA / "px4_site.yaml"
NAMES = ("uav1", "uav2", "uav3", "uav4")


def px4(instance, program, *arguments):
    """Use PX4's own shell, which the bridge knows nothing of."""
    command = [BUILD / "bin" / f"px4-{program}", "--instance", str(instance), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=20).stdout


def clocks(instance):
    """Return PX4's time and ours. Its simulator falls behind whenever it is woken late."""
    stamp = re.search(r"timestamp: (\d+)", px4(instance, "listener", "vehicle_attitude"))
    return np.array([int(stamp[1]) / 1e6, time.monotonic()])


def site_of(folder, count, **more):
    keys = yaml.safe_load(SITE.read_text())
    return save(folder, keys | {"agents": keys["agents"][:count]} | more)


def start(graph, out, duration, site=SITE, **environment):
    arguments = ("--vehicle", "px4", "--px4-dir", BUILD, "--start", "--duration", duration)
    return graph.command("run", site, *arguments, "--out", out, **environment)


def tracks(out):
    rows = list(csv.DictReader((out / "trajectory.csv").read_text().splitlines()))
    columns = ("time", "x", "y", "z", "yaw")
    return {
        n: np.array([[float(r[c]) for c in columns] for r in rows if r["name"] == n])
        for n in dict.fromkeys(row["name"] for row in rows)
    }
