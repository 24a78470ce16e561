"""The files of a run. They are written aside, and moved into place only when all are whole."""

import json
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path

from uav_coverage.objective.ground import Ground
from uav_coverage.report.exports import geojson, kml
from uav_coverage.report.flight import Flight
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.sim.fleet import Frame

REPORT, BAG = "report.html", "bag"


def default_folder(subject: str) -> Path:
    """Return a folder that holds no earlier run."""
    stem = f"{Path(subject).stem}-{datetime.now():%Y%m%d-%H%M%S}"
    folder, number = Path("runs", stem), 1
    while folder.exists():
        number += 1
        folder = Path("runs", f"{stem}-{number}")
    return folder


class Outputs(ExitStack):
    def __init__(self, folder: Path, names: Sequence[str]) -> None:
        super().__init__()
        self.folder, self._names = folder, names
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self.staging = Path(tempfile.mkdtemp(prefix=".unfinished-", dir=folder))
        except OSError as error:
            raise ScenarioError(
                f"cannot hold the results: {error.strerror}", "--out", folder
            ) from None
        self.callback(shutil.rmtree, self.staging, ignore_errors=True)
        self._trajectory = self.enter_context((self.staging / "trajectory.csv").open("w"))
        self._trajectory.write("time,name,x,y,z,yaw\n")

    def bag_folder(self) -> Path:
        """Return where to write the bag. It will replace an earlier bag, but nothing else."""
        target = self.folder / BAG
        if target.exists() and not (target / "metadata.yaml").is_file():
            raise ScenarioError("is in the way, and is not a rosbag", "--record", target)
        return self.staging / BAG

    def add(self, frame: Frame) -> None:
        row, names = f"{round(frame.time, 9)},%s,%.6f,%.6f,%.6f,%.6f\n", self._names
        self._trajectory.write(
            "".join(
                row % (names[index], *pose)
                for index, pose in zip(frame.agents.tolist(), frame.poses.tolist(), strict=True)
            )
        )

    def publish(self, flight: Flight, ground: Ground) -> None:
        from uav_coverage.report.page import report_page  # Matplotlib is slow to import

        self._trajectory.close()
        texts = {
            "summary.json": json.dumps(flight.summary, indent=2, allow_nan=False) + "\n",
            REPORT: report_page(flight, ground),
        }
        if origin := flight.scenario.origin:
            texts |= {"flight.geojson": geojson(flight, origin), "flight.kml": kml(flight, origin)}
        for name, text in texts.items():
            (self.staging / name).write_text(text, encoding="utf-8")
        for path in list(self.staging.iterdir()):
            target = self.folder / path.name
            if (
                path.is_dir() and target.exists()
            ):  # an earlier bag goes when the staging folder does
                target.replace(self.staging / "replaced")
            path.replace(target)
