"""The launch files under the real `ros2 launch`, from a package that colcon built."""

import json
import re
import signal
import subprocess

import psutil
import pytest

from support.autopilot import Autopilot, free_port
from support.graph import small_site
from support.processes import wait_until
from support.px4_tree import fake_gazebo, fake_px4_tree
from support.scenarios import save


def test_the_simulation_flies_reports_and_leaves_nothing_behind(launch, graph, tmp_path):
    program = launch("sim.launch.py", scenario=save(tmp_path, small_site(2)), out=tmp_path / "out")
    graph.until_phase("covering", "uav1", "uav2")
    graph.until(lambda: graph.objective() > 50, "H to rise")
    assert graph.call("/coverage/land").success
    graph.until_phase("landed", "uav1", "uav2")
    program.signal(signal.SIGINT)
    program.wait()
    assert not program.children()
    assert "Traceback" not in program.output
    assert "process has died" not in program.output
    assert (tmp_path / "out" / "report.html").exists()
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["objective"] > 40


def test_a_wrong_scenario_stops_the_launch_with_its_cause(launch, tmp_path):
    program = launch("sim.launch.py", scenario=save(tmp_path, small_site(1, limit={})))
    assert program.wait() != 0
    assert "did you mean 'limits'" in program.output


def test_the_workspace_puts_the_command_on_the_path(install, tmp_path):
    script = f". {install}/setup.bash && command -v uav-coverage && uav-coverage evaluate demo"
    done = subprocess.run(["bash", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(str(install))


def test_gazebo_starts_a_world_and_a_px4_for_each_agent_and_stops_them_all(launch, graph, tmp_path):
    launch.environment = {"PATH": fake_gazebo(tmp_path)}
    site, calls = save(tmp_path, small_site(2)), tmp_path / "calls.txt"
    program = launch(
        "gazebo.launch.py", scenario=site, px4_dir=fake_px4_tree(tmp_path), headless="true"
    )
    program.wait_for_output("waiting for the first PX4")
    graph.until(lambda: graph.node.count_subscribers("/clock") == 6, "every node to follow it")
    server, first, second = sorted(calls.read_text().splitlines())
    assert server.startswith("gz sim -r -s ")
    assert first.startswith("px4 -d -i 0 ")
    assert second.endswith(" 11.000,6.000,0,0,0,0.0000")
    program.signal(signal.SIGINT)
    assert program.wait() == 0
    assert not program.children()


@pytest.mark.parametrize(
    ("file", "victims", "cause"),
    [
        ("gazebo.launch.py", ["gazebo"], "without Gazebo: gazebo ended with signal 9"),
        ("gazebo.launch.py", ["px4_0", "px4_1"], "without a PX4: px4_1 ended with signal 9"),
        ("sih.launch.py", ["px4_1", "px4_0"], "without a PX4: px4_0 ended with signal 9"),
    ],
)
def test_the_launch_fails_with_the_cause_when_nothing_can_fly(
    launch, tmp_path, file, victims, cause
):
    launch.environment = {"PATH": fake_gazebo(tmp_path)}
    site, more = save(tmp_path, small_site(2)), {"headless": "true"} if "gazebo" in file else {}
    program = launch(file, scenario=site, px4_dir=fake_px4_tree(tmp_path), out="none", **more)
    program.wait_for_output("coverage_agent")
    for victim in victims:
        assert "cannot go on" not in program.output
        started = re.search(rf"{victim}-\d+\]: process started with pid \[(\d+)", program.output)
        process = psutil.Process(int(started[1]))
        wait_until(lambda process=process: process.name() == "sleep", f"{victim} to be up")
        process.kill()
        program.wait_for_output(f"{victim} ended")
    assert program.wait() == 1
    assert re.search(rf"{cause}, and last said:\s+(gz|px4) is up", program.output)
    assert not program.children()


@pytest.mark.parametrize("file", ["gazebo.launch.py", "sih.launch.py"])
def test_a_missing_px4_build_is_one_clear_message(launch, tmp_path, file):
    program = launch(file, px4_dir=tmp_path)
    assert program.wait() != 0
    assert "there is no PX4 SITL build" in program.output
    assert "Traceback" not in program.output


def test_a_drone_and_the_ground_station_find_each_other(launch, graph, tmp_path):
    site = save(tmp_path, small_site(1, origin={"latitude": 47, "longitude": 8}))
    port = free_port()
    vehicle = graph.enter_context(Autopilot(port, (47, 8, 400)).in_real_time())
    launch("drone.launch.py", name="uav1", scenario=site, url=f"udp://:{port}")
    launch("ground.launch.py", scenario=site, rviz="false", out="none")
    graph.until(lambda: graph.status("uav1").get("refusal") == "", "uav1 to be ready")
    assert not vehicle.armed
    assert graph.call("/coverage/start").success
    graph.until_phase("covering", "uav1")
