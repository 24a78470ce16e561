"""The age of a polled message, on whichever middleware the tests run."""

import time

import pytest

from support.graph import small_site
from uav_coverage import load_scenario, topics
from uav_coverage.ros import middleware
from uav_coverage.ros.node import CoverageNode, Inbox

from std_msgs.msg import Float64  # isort: skip


@pytest.mark.parametrize("trusted", [True, False])
def test_a_message_is_never_taken_for_younger_than_it_is(graph, monkeypatch, trusted):
    if not trusted:  # as under Cyclone DDS
        monkeypatch.setattr(middleware, "stamps_arrivals", lambda: False)
    node = CoverageNode("reader", load_scenario(small_site(1)), context=graph.node.context)
    graph.callback(node.destroy_node)
    inbox = Inbox(node, Float64, topics.OBJECTIVE, lambda message: message.data)
    publisher = graph.node.create_publisher(Float64, topics.OBJECTIVE.name, 1)
    graph.until(publisher.get_subscription_count, "the inbox to be found")
    inbox.take(emptied := node.now())
    publisher.publish(Float64(data=1.0))
    publisher.wait_for_all_acked()
    delivered = node.now()
    time.sleep(0.3)
    ((_, arrived),) = inbox.take(node.now())
    assert emptied - 1e-6 <= arrived <= delivered


def test_only_fast_dds_is_trusted_with_the_arrival(monkeypatch):
    for name, trusted in (("rmw_fastrtps_cpp", True), ("rmw_cyclonedds_cpp", False)):
        monkeypatch.setenv("RMW_IMPLEMENTATION", name)
        assert middleware.stamps_arrivals() is trusted
