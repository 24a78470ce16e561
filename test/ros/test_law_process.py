"""Users' laws that go wrong, on the real graph."""

import csv
import json
import math

import pytest

from benchmarks import sites
from support.graph import small_site
from support.processes import alive
from support.scenarios import ROOT, save
from support.wild_laws import ZONE

from diagnostic_msgs.msg import DiagnosticStatus, KeyValue  # isort: skip
from geometry_msgs.msg import TwistStamped  # isort: skip

WILD = ROOT / "test" / "support" / "wild_laws.py"


def test_a_wild_law_breaks_no_limit_and_does_not_end_the_flight(graph, tmp_path):
    site = sites.reference("field")[0] | {"no_fly": [{"circle": {"center": ZONE, "radius": 95}}]}
    options = ("--law", f"{WILD}:Dasher", "--duration", 15, "--out", tmp_path)
    run = graph.command("run", save(tmp_path, site), *options)
    assert run.wait(150) == 0
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["law"], summary["violations"]) == ("wild_laws.py:Dasher", [])
    rows = csv.DictReader((tmp_path / "trajectory.csv").read_text().splitlines())
    assert min(math.dist((float(row["x"]), float(row["y"])), ZONE) for row in rows) < 99
    assert run.output.count("Dasher.command returned (nan") == 8


@pytest.mark.parametrize(("law", "cause"), [("Hanger", "not answer"), ("Crasher", "has crashed")])
def test_a_law_that_hangs_or_crashes_leaves_a_drone_that_holds_and_obeys(
    graph, tmp_path, law, cause
):
    path = save(tmp_path, small_site(1))
    graph.start_node("simulator", path)
    agent = graph.start_node(
        "agent", path, "uav1", name="uav1", autostart=True, law=f"{WILD}:{law}"
    )
    commands = graph.heard(TwistStamped, "/uav1/cmd_vel")
    graph.until_diagnostic("uav1", cause)
    assert graph.fresh(TwistStamped, "/uav1/cmd_vel", 5)[-1].twist.linear.x == 0
    assert graph.position("uav1")[0] > 9

    assert graph.call("/uav1/hold").success
    assert graph.call("/uav1/start").success
    graph.until(lambda: commands[-1].twist.linear.x > 0, "the law to be built anew")
    graph.until(lambda: commands[-1].twist.linear.x == 0, "it to stick again")

    states = graph.node.create_publisher(DiagnosticStatus, "/uav1/vehicle_state", 1)
    low = DiagnosticStatus(
        values=[KeyValue(key=k, value="true") for k in ("flying", "low_battery")]
    )
    graph.node.create_timer(0.2, lambda: states.publish(low))
    graph.until_phase("landing", "uav1")
    assert graph.position("uav1")[:2] == pytest.approx((6, 6), abs=0.5)
    children = agent.children()
    agent.process.kill()
    graph.until(lambda: not any(map(alive, children)), "the law's process to end with its agent")
