"""PX4 vehicles over terrain, whose model and whose receivers count from different levels."""

from xml.etree import ElementTree

import numpy as np
import pytest

from support.hill import BASE, hill, hill_keys
from support.rig import HOME
from support.scenarios import scenario
from uav_coverage.fleet.lifecycle import Order
from uav_coverage.px4 import sitl
from uav_coverage.px4.checklist import Verdict
from uav_coverage.px4.world import write_world

TOP = {"top": 90 + 60j, "sigma": 25.0}  # where the rig's drone goes


@pytest.fixture
def on_the_model(rig, tmp_path):
    def build(offset, **options):
        drone = rig(keys=hill_keys(tmp_path, **TOP), **options)
        drone.px4.jump[2] = HOME[2] - BASE - offset  # what PX4 says, less the truth, downwards
        drone.run(4)
        return drone

    return build


@pytest.mark.parametrize("ground", [None, BASE - 20])
def test_the_offset_is_measured_on_the_pad_and_the_band_is_kept_over_a_hill(on_the_model, ground):
    drone = on_the_model(47, ground=ground)
    found = drone.check()["terrain"]
    assert (found.verdict, found.text) == (Verdict.OK, "PX4 is +47.0 m off the model")
    north, east, down = drone.order(Order.START, 50).T
    above = -down - hill(east, north, **TOP)
    assert hill(east[-1], north[-1], **TOP) > 20
    assert above[np.argmax(above > 10) :].min() >= 10
    assert drone.bridge.pose.z == pytest.approx(-down[-1] + (20 if ground else 0), abs=0.1)


def test_a_bridge_that_starts_in_flight_takes_the_offset_from_px4s_home(on_the_model):
    drone = on_the_model(47)
    drone.order(Order.START, 15)
    drone.link.close()
    drone.new_bridge()
    drone.run(1.5)
    assert drone.bridge.pose.z == pytest.approx(-drone.px4.ned[2], abs=0.1)


def test_pads_that_disagree_with_the_model_fail_the_check(on_the_model):
    drone = on_the_model(47)
    for other, verdict in (("+44.0", Verdict.OK), ("+39.0", Verdict.FAIL)):
        assert drone.check(uav2={"terrain_offset": other})["terrain"].verdict is verdict


def test_an_offset_that_no_datum_explains_forbids_the_start(on_the_model):
    drone = on_the_model(-278)  # as if the model's feet were taken for metres
    assert "-278 m off the terrain" in drone.agent.obey(Order.START, drone.now)[1]
    assert drone.check()["terrain"].verdict is Verdict.FAIL


def test_the_simulators_put_each_vehicle_on_the_terrain(tmp_path):
    site = scenario((0, 0, 0, 0), (110, 80, 0, 0), **hill_keys(tmp_path))
    height = hill(110, 80)
    home = sitl.sih_programs(site, tmp_path, tmp_path)[1].environment["PX4_HOME_ALT"]
    assert float(home) == pytest.approx(BASE + height, abs=0.1)
    world = ElementTree.parse(write_world(site, tmp_path))
    assert float(world.findtext(".//elevation")) == pytest.approx(BASE)
    pillar = world.find(".//collision[@name='pillar_uav2']")
    middle, depth = (float(pillar.findtext(tag).split()[2]) for tag in ("pose", ".//size"))
    assert middle + depth / 2 == pytest.approx(height, abs=0.1)
    stl = (tmp_path / "terrain.stl").read_bytes()
    rows = np.frombuffer(stl, [("numbers", "<f4", (4, 3)), ("unused", "<u2")], offset=84)["numbers"]
    assert (len(rows), rows[:, 0, 2].min() > 0) == (int.from_bytes(stl[80:84], "little"), True)
    x, y, z = rows[:, 1:].reshape(-1, 3).T
    off = np.hypot(x - 110, y - 80)
    fenced = (off > 6) & (np.maximum(abs(x - 100), abs(y - 100)) < 100)
    assert abs(z - hill(x, y))[fenced].max() < 0.15
    assert z[off < 3].max() < height
