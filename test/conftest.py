import importlib.util
import os
import sys
from pathlib import Path

import pytest

# Ubuntu 22.04's pytest has no `pythonpath` option.
sys.path[:0] = map(str, Path(__file__).resolve().parents[:2])

# Before rclpy loads, and for every process that a test starts: check the type of each message
# field, and keep DDS on this computer.
os.environ["ROS_PYTHON_CHECK_FIELDS"] = "1"
os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
os.environ.pop("ROS_STATIC_PEERS", None)
os.environ.pop("ROS_DISCOVERY_SERVER", None)
if "zenoh" in os.environ.get("RMW_IMPLEMENTATION", ""):  # it heeds none of these
    os.environ["RMW_IMPLEMENTATION"] = "rmw_fastrtps_cpp"
if rclpy := importlib.util.find_spec("rclpy"):
    humble = not Path(rclpy.origin).with_name("event_handler.py").exists()
    os.environ.update({"ROS_LOCALHOST_ONLY": "1"} if humble else {})
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests on the graph mostly wait in real time, so they run in turn, beside all the others."""
    for item in items:
        path = Path(item.location[0])
        group = "ros" if path.parent.name in ("ros", "launcher") else path.stem
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture
def graph(tmp_path):
    from support.graph import Graph

    with Graph(tmp_path) as graph:
        yield graph
