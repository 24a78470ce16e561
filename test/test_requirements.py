"""Ubuntu 22.04's Shapely gets one clear message, whichever way the package is entered."""

import os
import subprocess
import sys

import pytest

ENTRANCES = {
    "command": ["-m", "uav_coverage", "simulate", "demo"],
    "node": ["-m", "uav_coverage.ros.entry", "agent"],
    "python": ["-c", "from uav_coverage import simulate"],
    "launch": ["-c", "import uav_coverage.launcher.launch_actions"],
}


@pytest.mark.parametrize("entrance", ENTRANCES)
def test_an_old_shapely_is_named_with_its_remedy(tmp_path, entrance):
    (tmp_path / "Shapely-1.8.0.egg-info").write_text("Name: Shapely\nVersion: 1.8.0\n")
    path = os.pathsep.join([str(tmp_path), *sys.path])
    done = subprocess.run(
        [sys.executable, *ENTRANCES[entrance]],
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode
    assert "Shapely 1.8.0 is too old" in done.stderr.splitlines()[-1]
    assert done.stderr.endswith("pip install --upgrade 'shapely>=2'\n")
