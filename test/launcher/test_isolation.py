"""A simulation stays on localhost, however large its fleet."""

import os
from xml.etree import ElementTree

import pytest

pytest.importorskip("rclpy", reason="ROS 2 is not installed")

from uav_coverage import ScenarioError
from uav_coverage.launcher.isolation import stay_on_localhost
from uav_coverage.ros import middleware


@pytest.fixture(autouse=True)
def environment(monkeypatch):
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(middleware, "HUMBLE", False)
    return os.environ


def test_nothing_that_leads_discovery_elsewhere_is_passed_on(environment, tmp_path):
    environment.update(ROS_STATIC_PEERS="drone", ROS_AUTOMATIC_DISCOVERY_RANGE="SUBNET")
    stay_on_localhost(tmp_path, 4)
    assert "ROS_STATIC_PEERS" not in environment
    assert environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"


def test_a_large_fleet_is_told_the_ports_past_the_first_32(environment, tmp_path):
    environment["ROS_DOMAIN_ID"] = "2"
    stay_on_localhost(tmp_path, 42)
    (profile,) = (value for name, value in environment.items() if name.endswith("PROFILES_FILE"))
    listed = ElementTree.parse(profile)
    # By the RTPS specification, participant k of domain d listens on 7410 + 250 d + 2 k.
    assert {int(port.text) for port in listed.iterfind(".//{*}port")} >= set(range(7974, 7996, 2))
    assert {address.text for address in listed.iterfind(".//{*}address")} == {"127.0.0.1"}
    assert listed.findtext(".//{*}property/{*}name") == "fastdds.type_propagation"


@pytest.mark.parametrize(
    ("dds", "humble", "most"),
    [("fastrtps", False, 88), ("cyclonedds", False, 30), ("cyclonedds", True, 7)],
)
def test_a_fleet_too_large_to_discover_is_refused(
    environment, tmp_path, monkeypatch, dds, humble, most
):
    monkeypatch.setattr(middleware, "HUMBLE", humble)
    environment["RMW_IMPLEMENTATION"] = f"rmw_{dds}_cpp"
    stay_on_localhost(tmp_path, most)
    with pytest.raises(ScenarioError, match=f"can discover only {most}"):
        stay_on_localhost(tmp_path, most + 1)


def test_zenoh_is_refused_since_it_heeds_no_discovery_range(environment, tmp_path):
    environment["RMW_IMPLEMENTATION"] = "rmw_zenoh_cpp"
    with pytest.raises(ScenarioError, match="Zenoh cannot be kept to this computer"):
        stay_on_localhost(tmp_path, 4)


@pytest.mark.parametrize("humble", [True, False])
def test_humble_gets_its_own_variable_and_no_list_of_peers(
    environment, tmp_path, monkeypatch, humble
):
    monkeypatch.setattr(middleware, "HUMBLE", humble)
    environment["ROS_LOCALHOST_ONLY"] = "0"
    stay_on_localhost(tmp_path, 42)
    assert environment.get("ROS_LOCALHOST_ONLY") == ("1" if humble else None)
    # A list of peers would replace the multicast that Humble discovers by.
    assert any(name.endswith("PROFILES_FILE") for name in environment) is not humble
