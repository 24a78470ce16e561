"""Removing hot spots on the real graph."""

import math

import pytest

from support.graph import latched, small_site
from support.scenarios import refusal, save
from uav_coverage.ros.hot_spots import ledger_message, read_ledger
from uav_coverage.ros.messages import BadMessageError, hot_spots_message

from geometry_msgs.msg import PoseArray  # isort: skip
from std_msgs.msg import Float64MultiArray, Header  # isort: skip

GONE, KEPT, ADDED, APART = 10 + 10j, 30 + 10j, 50 + 20j, 40 + 25j


def test_a_removal_reaches_a_late_joiner_and_outlasts_a_stale_copy(graph, tmp_path):
    path = save(tmp_path, small_site(1))
    graph.start_node("monitor", path)
    sets = graph.heard(PoseArray, "/coverage/hot_spots", latched(20))
    ledgers = graph.heard(Float64MultiArray, "/coverage/hot_spot_ledger", latched(20))
    plain = graph.node.create_publisher(PoseArray, "/coverage/hot_spots", latched())
    plain.publish(hot_spots_message([GONE, KEPT], Header(frame_id="map")))

    def until_held(points, holders):
        def held():
            return [{complex(p.position.x, p.position.y) for p in s.poses} for s in sets]

        graph.until(lambda: held().count(points) >= holders, lambda: f"{points} in {held()}")

    stale = read_ledger(graph.until(lambda: ledgers, "the monitor's ledger")[0])
    edit = graph.command("hot-spots", "--remove", 10.5, 10, "--add", 50, 20, "--timeout", 60)
    assert edit.wait() == 0
    assert edit.output.splitlines()[-2:] == ["30.00 10.00", "50.00 20.00"]

    # What the far side of a partition says when it heals, and goes on saying to late joiners.
    far = graph.node.create_publisher(Float64MultiArray, "/coverage/hot_spot_ledger", latched())
    far.publish(ledger_message(stale | {APART: stale[KEPT]}))
    graph.start_node("agent", path, "uav1", name="uav1")
    until_held({KEPT, ADDED, APART}, 2)

    reply = graph.call("/coverage/clear_hot_spots")
    assert (reply.success, reply.message) == (True, "hot spots removed: 3")
    until_held(set(), 2)


@pytest.mark.parametrize("data", [[1, 2, 1], [1, math.nan, 1, 0], [1, 2, 1.5, 0], [1, 2, -1, 0]])
def test_a_damaged_ledger_is_dropped(data):
    with pytest.raises(BadMessageError):
        read_ledger(Float64MultiArray(data=list(map(float, data))))


def test_a_point_that_is_no_place_is_refused(capsys):
    assert "--add: must be metres" in refusal(capsys, "hot-spots", "--add", "nan", "1")
