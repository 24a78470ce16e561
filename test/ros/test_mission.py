"""Orders and faults on the real graph, with each agent and each vehicle a process of its own."""

import math
import signal
import time

import pytest

from support.graph import latched, small_site
from support.scenarios import save
from uav_coverage import load_scenario
from uav_coverage.objective.gradient import measure
from uav_coverage.sim.fleet import Fleet

from geometry_msgs.msg import PointStamped, PoseArray, PoseStamped, TwistStamped  # isort: skip

NAMES = ("uav1", "uav2", "uav3")
SPOT = (50.0, 20.0)  # without it, a drone adds at most z*² f(z*) (5 / 3)² = 88 to H


def start_drone(graph, path, name):
    return [
        graph.start_node("simulator", path, name, names=name),
        graph.start_node("agent", path, name, name=name, autostart=True),
    ]


def best_of_two():
    """Return the H at which two drones come to rest offline, with the hot spot."""
    site = load_scenario(small_site(2))
    fleet = Fleet(site.mission, site.simulation)
    for agent in fleet.agents.values():
        agent.add_hot_spots([complex(*SPOT)], 0.0)
    *_, last = fleet.frames(60)
    return measure(agent.hot_spots.ground, site.mission.sensors, last.agents, last.poses).objective


def test_the_fleet_obeys_orders_and_recovers_from_a_loss_and_a_restart(graph, tmp_path):
    path = save(tmp_path, small_site(3))
    graph.start_node("monitor", path)
    shared = graph.heard(PoseArray, "/coverage/hot_spots", latched(10))
    drones = {name: start_drone(graph, path, name) for name in NAMES}
    graph.until_phase("covering", *NAMES)

    assert graph.call("/coverage/hold").success
    graph.until_phase("holding", *NAMES)
    clicks = graph.node.create_publisher(PointStamped, "/clicked_point", 1)
    graph.until(lambda: clicks.get_subscription_count() == 4, "the agents and the monitor")
    click = PointStamped()
    click.header.frame_id, (click.point.x, click.point.y) = "map", SPOT
    clicks.publish(click)
    assert graph.call("/coverage/start").success

    def until_the_spot_is_watched():
        graph.until(lambda: graph.objective() > 400, "H that only the hot spot can give")

    until_the_spot_is_watched()
    lost = min(NAMES, key=lambda name: math.dist(graph.position(name)[:2], SPOT))
    for program in drones[lost]:
        program.process.kill()
    others = [name for name in NAMES if name != lost]
    graph.until_diagnostic(others[0], f"silent: {lost}")
    reply = graph.call("/coverage/start")
    assert not reply.success
    assert reply.message == f"start: 2 of 3 confirmed; not {lost} (no answer)"
    until_the_spot_is_watched()

    assert len(shared) == 4
    start_drone(graph, path, lost)
    graph.until(lambda: len(shared) == 5, "the restarted agent to pass the hot spot on")
    assert [(pose.position.x, pose.position.y) for pose in shared[-1].poses] == [SPOT]
    graph.until(lambda: graph.position(lost)[2] < 1, "its vehicle on the pad")
    with_two = best_of_two()
    graph.until(lambda: graph.objective() > with_two + 30, "H that needs all three")

    assert graph.call("/coverage/land").success
    graph.until_phase("landed", *NAMES)
    assert [graph.position(name)[2] for name in NAMES] == [0, 0, 0]


def test_bad_poses_and_another_scenario_are_reported(graph, tmp_path):
    ours = save(tmp_path, small_site(2))
    graph.start_node("agent", ours, "uav1", name="uav1", autostart=True)
    graph.start_node(
        "agent", save(tmp_path, small_site(2, density={"base": 2}), "b.yaml"), "uav2", name="uav2"
    )
    publisher, pose = graph.node.create_publisher(PoseStamped, "/uav1/pose", 1), PoseStamped()
    graph.node.create_timer(0.1, lambda: publisher.publish(pose))
    pose.header.frame_id, pose.pose.position.x, pose.pose.position.y = "map", 6.0, 6.0
    graph.until_diagnostic("uav1", "uav2 carries a different scenario")
    assert graph.call("/uav1/start").success
    commands = graph.heard(TwistStamped, "/uav1/cmd_vel")
    graph.until(lambda: commands and commands[-1].twist.linear.z > 0, "a climb")

    pose.header.frame_id = "odom"
    graph.until_diagnostic("uav1", "/uav1/pose: its frame is 'odom'")
    pose.header.frame_id, pose.pose.position.z = "map", math.nan
    graph.until_diagnostic("uav1", "/uav1/pose: it holds NaN")
    graph.until(lambda: commands[-1].twist == TwistStamped().twist, "a zero command")


def test_a_vehicle_stops_when_its_commands_do(graph, tmp_path):
    graph.start_node("simulator", save(tmp_path, small_site(1)))
    publisher, command = (
        graph.node.create_publisher(TwistStamped, "/uav1/cmd_vel", 1),
        TwistStamped(),
    )
    command.header.frame_id, command.twist.linear.z = "map", 2.0
    timer = graph.node.create_timer(0.1, lambda: publisher.publish(command))
    graph.until(lambda: graph.position("uav1")[2] > 1, "a climb")
    timer.cancel()
    graph.until_diagnostic("simulator", "uav1 stopped")
    *_, before, after = graph.fresh(PoseStamped, "/uav1/pose", 12)
    assert after.pose.position.z == pytest.approx(before.pose.position.z, abs=1e-3)
    assert after.pose.position.z < 4


def test_a_node_with_a_wrong_name_says_so(graph, tmp_path):
    program = graph.start_node("agent", save(tmp_path, small_site(1)), "uav9", name="uav9")
    assert program.wait() == 2
    assert "has no agent called 'uav9'" in program.output


def test_a_node_ends_cleanly_however_often_it_is_interrupted(graph, tmp_path):
    program = graph.start_node("simulator", save(tmp_path, small_site(1)))
    graph.position("uav1")
    while program.process.poll() is None:
        program.process.send_signal(signal.SIGINT)
        time.sleep(0.002)
    assert program.wait() == 0


def test_a_simulated_fleet_takes_the_scenarios_orders(graph, tmp_path):
    site = small_site(1)
    site["simulation"]["events"] = [{"time": 3, "order": "home"}]
    path = save(tmp_path, site)
    graph.start_node("simulator", path)
    graph.start_node("agent", path, "uav1", name="uav1", autostart=True, simulate_link=True)
    graph.until_phase("landed", "uav1")
    assert graph.position("uav1") == pytest.approx((6, 6, 0), abs=0.2)
