"""The RViz configuration, with its camera aimed at the scenario."""

from pathlib import Path

import yaml

from uav_coverage.fleet.mission import Mission
from uav_coverage.scenario.bundled import data_folder


def write_rviz_config(mission: Mission, folder: Path) -> Path:
    config = yaml.safe_load((data_folder("rviz") / "coverage.rviz").read_text(encoding="utf-8"))
    west, south, east, north = mission.fence.bounds
    size = max(east - west, north - south)
    config["Visualization Manager"]["Views"]["Current"].update(
        {
            "Distance": 1.25 * size,
            "Near Clip Distance": size / 100,
            "Focal Point": {"X": (west + east) / 2, "Y": (south + north) / 2, "Z": 0.0},
        }
    )
    path = folder / "coverage.rviz"
    path.write_text(yaml.safe_dump(config), encoding="utf-8")
    return path
