import importlib.util
import shutil
import subprocess

import pytest

from support.scenarios import ROOT


@pytest.fixture(scope="session")
def install(tmp_path_factory):
    if not importlib.util.find_spec("launch_ros"):
        pytest.skip("launch_ros is not installed; it has no wheel")
    if not shutil.which("colcon") or not shutil.which("ros2"):
        pytest.skip("colcon or ros2 is not on the PATH")
    workspace = tmp_path_factory.mktemp("workspace")
    unwanted = shutil.ignore_patterns(".*", "build", "install", "log", "runs", "*.egg-info")
    shutil.copytree(ROOT, workspace / "src" / "uav_coverage", ignore=unwanted)
    subprocess.run(["colcon", "build"], cwd=workspace, check=True)
    return workspace / "install"


@pytest.fixture
def launch(install, graph):
    def start(file, **arguments):
        words = [f"{name}:={value}" for name, value in arguments.items()]
        script = f'. {install}/setup.bash && exec ros2 launch uav_coverage "$@"'
        return graph.start(["bash", "-c", script, "bash", file, *words], **start.environment)

    start.environment = {}
    return start
