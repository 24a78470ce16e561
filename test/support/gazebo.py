"""A running Gazebo, watched and paused through its own tools, which the package does not use."""

import itertools
import json
import math
import subprocess
import threading
from collections import defaultdict

import numpy as np

WORLD = "/world/uav_coverage"


class Gazebo:
    def __init__(self, server):
        self._environment, self._rows, self.time = server.environ(), defaultdict(list), 0.0
        self._echo = subprocess.Popen(
            ["gz", "topic", "-e", "--json-output", "-t", f"{WORLD}/dynamic_pose/info"],
            env=self._environment,
            stdout=subprocess.PIPE,
            text=True,
        )
        self._reader = threading.Thread(target=self._read)
        self._reader.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._echo.kill()
        self._reader.join()
        self._echo.communicate()

    def pause(self, paused):
        kinds = ["--reqtype", "gz.msgs.WorldControl", "--reptype", "gz.msgs.Boolean"]
        request = ["--timeout", "20000", "--req", f"pause: {str(paused).lower()}"]
        command = ["gz", "service", "-s", f"{WORLD}/control", *kinds, *request]
        subprocess.run(command, env=self._environment, check=True, capture_output=True)

    def track(self, index):
        """Return a vehicle's true time, x, y, z and yaw, as rows."""
        track = np.array(self._rows[f"x500_{index}"])
        track[:, 4] = np.unwrap(track[:, 4])
        return track

    def _read(self):
        for line in self._echo.stdout:
            if not line.endswith("}\n"):
                continue
            message = json.loads(line)
            stamp = message["header"]["stamp"]
            time = int(stamp.get("sec", 0)) + stamp.get("nsec", 0) / 1e9
            if time - self.time < 0.04:
                continue
            for pose in message.get("pose", ()):
                if pose["name"].startswith("x500_"):
                    x, y, z, w = (pose["orientation"].get(axis, 0.0) for axis in "xyzw")
                    yaw = math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z))
                    place = (pose["position"].get(axis, 0.0) for axis in "xyz")
                    self._rows[pose["name"]].append((time, *place, yaw))
            self.time = time


def sampled(track, times):
    return np.column_stack([np.interp(times, track[:, 0], column) for column in track.T[1:]])


def closest_approach(tracks, mission):
    """Horizontally, except that a drone in the band may pass over one that stands on the ground."""
    rows = [mission.rows_above_ground(sampled(track, tracks[0][:, 0])) for track in tracks]
    standing = [each[:, 2] < 0.1 for each in rows]
    in_band = [r[:, 2] >= d.sensor.band.min for r, d in zip(rows, mission.drones, strict=True)]
    closest = math.inf
    for a, b in itertools.combinations(range(len(rows)), 2):
        overhead = (standing[a] & in_band[b]) | (standing[b] & in_band[a])
        closest = min(closest, np.hypot(*(rows[a] - rows[b])[~overhead, :2].T).min())
    return closest


def highest_rates(track):
    """Over one second, as the report takes them."""
    times = track[track[:, 0] < track[-1, 0] - 1, 0]
    east, north, up, turn = (sampled(track, times + 1) - sampled(track, times)).T
    rates = np.hypot(east, north), up, -up, abs(turn)
    return dict(zip(("speed", "climb", "descent", "yaw_rate"), map(max, rates), strict=True))
