"""Each drone in a network namespace of its own, as on separate computers."""

import json
import math
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from support.graph import small_site
from support.processes import Program, wait_until
from support.scenarios import ROOT, save
from uav_coverage import evaluate, load_scenario
from uav_coverage.launcher.node_list import NodeSpec
from uav_coverage.launcher.processes import command_line

NAMES = ("uav1", "uav2", "uav3")
# Shared memory would carry messages round the network that is being tested. The namespaces have
# no link to anything but each other.
ENVIRONMENT = {
    "ROS_AUTOMATIC_DISCOVERY_RANGE": "SUBNET",
    "ROS_DOMAIN_ID": "0",
    "FASTDDS_BUILTIN_TRANSPORTS": "UDPv4",
}


def shell(command):
    subprocess.run(command, shell=True, check=True, capture_output=True)


class Network(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self._folder, self._prefix = folder, f"uavcov{os.getpid()}"

    def build(self):
        for host in ("switch", *NAMES):
            shell(f"ip netns add {self._prefix}{host}")
            self.callback(shell, f"ip netns delete {self._prefix}{host}")
        switch = f"ip -n {self._prefix}switch"
        shell(f"{switch} link add air type bridge mcast_snooping 0 && {switch} link set air up")
        for number, name in enumerate(NAMES, start=1):
            own = f"ip -n {self._prefix}{name}"
            shell(f"{switch} link add {name} type veth peer name wlan netns {self._prefix}{name}")
            shell(f"{switch} link set {name} master air up && {own} link set lo up")
            shell(f"{own} address add 10.77.0.{number}/24 dev wlan && {own} link set wlan up")
            shell(f"{own} route add 224.0.0.0/4 dev wlan")
            self.drop(name, 20)

    def drop(self, name, percent):
        rules = (
            "flush ruleset; add table ip radio; "
            "add chain ip radio arriving { type filter hook input priority 0; }; "
            f"add rule ip radio arriving iifname wlan ip saddr != 10.77.0.{NAMES.index(name) + 1} "
            f"numgen random mod 100 < {percent} drop"
        )
        shell(f"ip netns exec {self._prefix}{name} nft '{rules}'")

    def unplug(self, name, unplugged):
        port = "nomaster" if unplugged else "master air"
        shell(f"ip -n {self._prefix}switch link set {name} {port}")

    def start(self, name, command):
        inside = ["ip", "netns", "exec", f"{self._prefix}{name}", *command]
        return self.enter_context(Program(inside, self._folder, **ENVIRONMENT))


@pytest.fixture
def network(tmp_path):
    if os.geteuid() != 0:
        pytest.skip("making network namespaces needs root")
    if not shutil.which("ip") or not shutil.which("nft"):
        pytest.skip("iproute2 and nftables are not installed")
    if subprocess.run(["unshare", "--net", "true"], capture_output=True).returncode:
        pytest.skip("this container may not make network namespaces")
    with Network(tmp_path) as network:
        network.build()
        yield network


def test_the_fleet_converges_under_loss_and_recovers_from_a_partition(network, tmp_path):
    keys = small_site(3)
    keys["limits"]["keep_clear"] = 60
    path = save(tmp_path, keys)
    site, onlookers = load_scenario(path), {}
    for name in NAMES:
        for kind, more in (
            ("simulator", {"names": name}),
            ("agent", {"name": name, "autostart": True}),
        ):
            network.start(name, command_line(NodeSpec(kind, name, {"scenario": str(path), **more})))
        onlookers[name] = network.start(
            name, [sys.executable, ROOT / "test/support/onlooker.py", name]
        )

    def seen(name):
        lines = onlookers[name].output.splitlines()[:-1]
        return json.loads(lines[-1]) if lines else {"pose": [0, 0, 0, 0], "problems": ""}

    # Three footprints fit side by side, so the best H is three times a lone agent's.
    band = site.mission.drones[0].sensor.band
    best = 3 * (5 * band.best / 3) ** 2 * (1 - ((band.best - 3) / 9) ** 2) ** 2
    closest = [math.inf]

    def converged():
        poses = [seen(name)["pose"] for name in NAMES]
        if min(pose[2] for pose in poses) > 1:
            closest.append(min(math.dist(poses[k - 1][:2], poses[k][:2]) for k in range(3)))
        return evaluate(site, poses).objective > 0.95 * best

    def watch():
        converged()
        time.sleep(0.1)

    wait_until(converged, "the fleet to converge", 90)
    network.unplug("uav3", True)
    wait_until(lambda: "out of contact" in seen("uav3")["problems"], "uav3 to hold", idle=watch)
    wait_until(lambda: "silent: uav3" in seen("uav1")["problems"], "uav1 to miss uav3")
    network.unplug("uav3", False)
    wait_until(lambda: all(seen(name)["problems"] == "ok" for name in NAMES), "contact", 90, watch)
    wait_until(converged, "the fleet to converge again", 90)
    assert min(closest) >= 2
