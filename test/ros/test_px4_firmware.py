"""Against real PX4 firmware on its built-in simulator. These take ten minutes."""

import json
import re
import signal

import numpy as np
import pytest

pytest.importorskip("rclpy", reason="ROS 2 is not installed")

from geometry_msgs.msg import PoseStamped

from support.firmware import BUILD, NAMES, SITE, needs_px4, px4, site_of, start, tracks
from uav_coverage import load_scenario, simulate

pytestmark = needs_px4


def test_four_drones_cover_hold_and_land(graph, tmp_path):
    run = start(graph, tmp_path, 180)
    assert run.wait(420) == 0
    summary, flown = json.loads((tmp_path / "summary.json").read_text()), tracks(tmp_path)
    share = summary["objective"] / simulate(load_scenario(SITE)).summary["objective"]
    late = [track[(track[:, 0] > 140) & (track[:, 0] < 180), 1:4] for track in flown.values()]
    wander = max(np.linalg.norm(part - part.mean(axis=0), axis=1).max() for part in late)
    print(
        f"share {share:.3f}, wander {wander:.2f} m,",
        {k: v for k, v in summary.items() if "est" in k or "settle" in k},
    )
    assert share >= 0.9
    assert summary["violations"] == []
    assert wander < 1
    assert all(abs(track[-1, 3]) < 1 for track in flown.values())
    assert all("Disarmed" in (tmp_path / f"px4_{i}.log").read_text() for i in range(4))


def test_a_dead_agent_a_dead_bridge_and_a_hold_from_outside(graph, tmp_path):
    run = start(graph, tmp_path, 600)
    graph.until_phase("covering", *NAMES, timeout=150)

    def truths():
        texts = [px4(i, "listener", "vehicle_local_position_groundtruth") for i in range(3)]
        return np.array(
            [[float(re.search(rf"^ +{axis}: (\S+)", t, re.M)[1]) for axis in "xyz"] for t in texts]
        )

    def state(instance):
        return px4(instance, "commander", "status")

    def pause(seconds):
        poses = graph.heard(PoseStamped, "/uav4/pose")
        target = len(poses) + 20 * seconds
        graph.until(lambda: len(poses) > target, "time to pass", 5 * seconds)

    pause(8)
    before = truths()
    run.child("agent", "__ns:=/uav1").kill()
    run.child("px4_bridge", "__ns:=/uav2").kill()
    px4(2, "commander", "mode", "auto:loiter")
    graph.until_phase("manual", "uav3")
    graph.until_diagnostic("uav3", "switched to Hold")
    graph.until_diagnostic("uav4", "silent: uav2")
    pause(8)
    stopped, poses = truths(), graph.heard(PoseStamped, "/uav1/pose")
    pause(40)
    held = np.array([[getattr(pose.pose.position, axis) for axis in "xyz"] for pose in poses])
    wander = np.linalg.norm(held - held.mean(axis=0), axis=1).max()
    coast = np.linalg.norm((stopped - before)[:, :2], axis=1)
    drift = np.linalg.norm(truths() - stopped, axis=1)
    print(f"coasted {coast.round(1)} m, then drifted {drift.round(2)} m; wander {wander:.2f} m")
    assert (coast + drift).max() < 25.9  # what the others keep clear of
    assert wander < 1  # the bridge holds uav1
    # PX4's own Hold has the other two, and truly drifts by up to 2 m on its simulated sensors.
    assert drift.max() < load_scenario(SITE).mission.limits.separation / 2
    assert "Offboard" in state(0)
    assert "Hold" in state(1)
    assert "Hold" in state(2)

    assert graph.call("/uav3/start").success
    graph.until(lambda: "Offboard" in state(2), "uav3 to be taken back")
    run.signal(signal.SIGINT)
    assert run.wait() == 1
    assert "/uav1/agent died" in run.output
    assert "/uav2/px4_bridge died" in run.output
    assert not run.children()
    assert json.loads((tmp_path / "summary.json").read_text())["closest_approach"] >= 5


def test_a_refused_arming_three_flights_and_a_landing_without_a_fix(graph, tmp_path):
    site = site_of(tmp_path, 1, altitude={"min": 6, "max": 12})
    run = graph.command("run", site, "--vehicle", "px4", "--px4-dir", BUILD, "--duration", 900)

    def give(order, phase):
        if order == "start":
            graph.until(lambda: graph.status("uav1").get("refusal") == "", "uav1 to be ready")
        reply = graph.call(f"/uav1/{order}")
        assert reply.success, reply.message
        graph.until_phase(phase, "uav1", timeout=120)

    graph.until(lambda: graph.status("uav1").get("refusal") == "", "PX4 to boot", 120)
    px4(0, "param", "set", "COM_ARM_AUTH_REQ", "1")  # which nobody is there to grant
    give("start", "manual")
    graph.until_diagnostic("uav1", "PX4 refused to arm")
    px4(0, "param", "set", "COM_ARM_AUTH_REQ", "0")
    for order in ("land", "home"):
        give("start", "covering")
        give(order, "landed")
    assert graph.position("uav1")[:2] == pytest.approx((20, 10), abs=1.5)
    give("start", "covering")
    px4(0, "param", "set", "SIM_GPS_USED", "0")
    graph.until(lambda: "no fresh pose" in graph.status("uav1")["refusal"], "the fix to be lost")
    give("land", "landed")
    run.signal(signal.SIGINT)
    run.wait()
    (log,) = (path.read_text() for path in tmp_path.glob("runs/*/px4_0.log"))
    assert log.count("Armed by") == 3
    assert "mission computer lost" not in log
