"""The nodes of a real drone and the operator's commands, against fake autopilots."""

import json
import signal

import numpy as np
import pytest

from support.autopilot import FACTORY, SET_UP, Autopilot, free_port
from support.graph import small_site
from support.scenarios import save
from uav_coverage import load_scenario
from uav_coverage.launcher.node_list import real_drone
from uav_coverage.launcher.processes import command_line

from diagnostic_msgs.msg import DiagnosticStatus  # isort: skip
from geometry_msgs.msg import PoseStamped, TwistStamped  # isort: skip
from rosgraph_msgs.msg import Clock  # isort: skip


def put_on_pad(graph, site, index, altitude, parameters=SET_UP):
    drone = site.mission.drones[index]
    port, (latitude, longitude) = free_port(), site.origin.to_degrees(drone.pose.xy)
    vehicle = Autopilot(port, (latitude[0], longitude[0], altitude), index + 1, parameters)
    for spec in real_drone(site, drone.name, f"udp://:{port}", 0):
        graph.start(command_line(spec))
    return graph.enter_context(vehicle.in_real_time())


def test_check_start_hold_and_land_from_the_command_line(graph, tmp_path):
    site = load_scenario(
        save(tmp_path, small_site(2, origin={"latitude": -33.9, "longitude": 151.2}))
    )
    vehicles = [put_on_pad(graph, site, 0, 30), put_on_pad(graph, site, 1, 39, FACTORY)]

    def operate(*arguments, status=0):
        program = graph.command(*arguments)
        assert program.wait() == status
        return program.output

    def settled(name, refusal):
        status = graph.status(name)
        return status.get("hears") and refusal(status["refusal"])

    graph.until(
        lambda: settled("uav1", lambda why: not why) and settled("uav2", lambda why: "is 0" in why),
        "both",
    )
    printed = operate("check", site.path, status=1)
    assert "FAIL failsafes     COM_OBL_RC_ACT is 0; it must be 5 (Hold)" in printed
    assert "warn pad height    9 m above the lowest" in printed
    assert "ok   heard         by 1 of 1" in printed
    assert printed.endswith("Not ready: uav2\n")
    assert not any(vehicle.armed or vehicle.writes for vehicle in vehicles)

    assert "1 of 2 confirmed; not uav2 (COM_OBL_RC_ACT is 0" in operate(
        "start", site.path, status=1
    )
    graph.until_phase("covering", "uav1")
    assert "hold: 2 of 2 confirmed" in operate("hold")
    operate("land", "--name", "uav1")
    graph.until(lambda: not vehicles[0].armed, "uav1 to land")
    assert not vehicles[1].armed


def test_the_lowest_pad_of_the_fleet_decides_whether_origin_altitude_is_right(graph, tmp_path):
    origin = {"latitude": -33.9, "longitude": 151.2, "altitude": 30}
    site = load_scenario(save(tmp_path, small_site(2, origin=origin)))
    put_on_pad(graph, site, 0, 38)
    why = "the lowest pad is 8 m above origin.altitude, which should be about 38"
    graph.until(lambda: graph.status("uav1").get("refusal") == why, "uav1 to refuse")
    put_on_pad(graph, site, 1, 31)
    graph.until(lambda: graph.status("uav1")["refusal"] == "", "uav1 to hear of the lower pad")


def test_on_simulated_time_an_agent_ticks_with_the_clock(graph, tmp_path):
    graph.start_node("agent", save(tmp_path, small_site(1)), "uav1", name="uav1", use_sim_time=True)
    publisher, clock = graph.node.create_publisher(Clock, "/clock", 1), Clock()

    def tick():  # at a fifth of real time
        clock.clock.sec, clock.clock.nanosec = divmod(
            clock.clock.sec * 10**9 + clock.clock.nanosec + 10**7, 10**9
        )
        publisher.publish(clock)

    graph.node.create_timer(0.05, tick)
    stamps = [command.header.stamp for command in graph.fresh(TwistStamped, "/uav1/cmd_vel", 5)]
    times = [stamp.sec + stamp.nanosec / 1e9 for stamp in stamps]
    assert times[-1] < 60
    assert times[-1] - times[1] == pytest.approx(0.3, abs=0.06)


def test_a_slow_simulation_flies_pauses_and_is_recorded_on_its_own_time(graph, tmp_path):
    site = save(tmp_path, small_site(1, origin={"latitude": 47, "longitude": 8}))
    port = free_port()
    vehicle = Autopilot(port, (47, 8, 400))
    graph.enter_context(vehicle.in_real_time())
    own = {"name": "uav1", "use_sim_time": True}
    graph.start_node("clock", site, port=vehicle.socket.getsockname()[1])
    graph.start_node("px4_bridge", site, "uav1", url=f"udp://:{port}", simulation=True, **own)
    graph.start_node("agent", site, "uav1", **own)
    recorder = graph.start_node("recorder", site, out=str(tmp_path / "out"), use_sim_time=True)
    graph.until(lambda: graph.status("uav1").get("refusal") == "", "uav1 to be ready")
    graph.until(lambda: graph.node.count_subscribers("/uav1/status") == 3, "the recorder")
    vehicle.pace = 0.25
    assert graph.call("/uav1/start").success
    graph.until(lambda: vehicle.ned[2] < -1, "the take-off")
    graph.until_diagnostic("clock", "runs at 0.")
    vehicle.pace = 0.0
    graph.until_diagnostic("clock", "paused")
    assert graph.fresh(DiagnosticStatus, "/uav1/vehicle_state")[0].message == ""
    poses, vehicle.pace = graph.heard(PoseStamped, "/uav1/pose"), 1.0
    graph.until(lambda: len(poses) > 80, "the flight to go on")
    assert graph.status("uav1")["phase"] == "covering"
    recorder.signal(signal.SIGINT)
    assert recorder.wait() == 0
    times, heights = np.array(vehicle.heights).T
    for pose in poses:
        time = pose.header.stamp.sec + pose.header.stamp.nanosec / 1e9
        assert pose.pose.position.z == pytest.approx(np.interp(time, times, heights), abs=0.01)
    climb = (np.interp(times + 1, times, heights) - heights).max()
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["highest_climb"] == pytest.approx(climb, rel=0.02)
