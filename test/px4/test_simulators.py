import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support.px4_tree import fake_gazebo, fake_px4_tree
from support.scenarios import box, scenario
from uav_coverage import ScenarioError
from uav_coverage.px4 import sitl
from uav_coverage.px4.gazebo import gazebo_programs
from uav_coverage.px4.world import world_sdf

SITE = scenario(
    *[(10 + 8 * k, 20, 0, 0.5) for k in range(12)],
    origin={"latitude": -33.9, "longitude": 151.2, "altitude": 40},
    no_fly=[{"polygon": box(150, 150, 170, 170)}],
)


@pytest.fixture
def build(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", fake_gazebo(tmp_path))
    return sitl.find_build(str(fake_px4_tree(tmp_path)), "px4_dir")


def test_the_world_has_the_origin_the_outline_and_the_pads():
    world = ElementTree.fromstring(world_sdf(SITE)).find("world")
    assert [node.text for node in world.find("spherical_coordinates")] == [
        *("EARTH_WGS84", "ENU", "-33.9", "151.2", "40.0")
    ]
    visuals = {visual.get("name"): visual.findtext("pose") for visual in world.iter("visual")}
    assert visuals["pad_uav12"] == "98.000 20.000 0.0 0 0 0.50000"
    assert sum(name.startswith("region_") for name in visuals) == 4
    assert not list(world.iter("plugin"))  # one would keep Gazebo from loading PX4's


def test_the_world_passes_the_sdf_check(tmp_path):
    (tmp_path / "world.sdf").write_text(world_sdf(SITE))
    if not (tool := shutil.which("gz") or shutil.which("ign")):
        pytest.skip("neither gz nor ign is installed")
    done = subprocess.run(
        [tool, "sdf", "--check", tmp_path / "world.sdf"], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout.strip()) == (0, "Valid."), done.stderr


def test_each_agent_gets_an_x500_on_its_pad_in_the_running_world(build, tmp_path):
    server, window, *vehicles = gazebo_programs(SITE, build, tmp_path, headless=False)
    assert (server.command[:4], window.command) == (["gz", "sim", "-r", "-s"], ["gz", "sim", "-g"])
    assert server.environment["GZ_SIM_SERVER_CONFIG_PATH"].endswith(".config")
    assert [vehicle.command[2:4] for vehicle in vehicles] == [["-i", str(i)] for i in range(12)]
    last = vehicles[-1].environment
    assert last["PX4_GZ_WORLD"] == ElementTree.parse(server.command[-1]).find("world").get("name")
    assert last["PX4_GZ_MODEL_POSE"] == "98.000,20.000,0,0,0,0.5000"
    assert (last["PX4_SYS_AUTOSTART"], last["PX4_SIM_MODEL"]) == ("4001", "gz_x500")
    assert last["GZ_PARTITION"] == server.environment["GZ_PARTITION"]
    assert len(gazebo_programs(SITE, build, tmp_path, headless=True)) == 13


def test_px4s_compass_replaces_gazebos_where_px4_can_be_told_to(build, tmp_path):
    def compasses():
        server, vehicle, *_ = gazebo_programs(SITE, build, tmp_path, headless=True)
        config = Path(server.environment["GZ_SIM_SERVER_CONFIG_PATH"]).read_text()
        assert "Imu" in config
        return "Magnetometer" in config, "PX4_PARAM_SENS_EN_MAGSIM" in vehicle.environment

    assert compasses() == (False, True)
    (build / "etc" / "init.d-posix" / "rcS").write_text("")
    assert compasses() == (True, False)


def test_sih_starts_each_vehicle_on_its_pad(build, tmp_path):
    home = sitl.sih_programs(SITE, build, tmp_path)[1].environment
    place = SITE.origin.to_map(float(home["PX4_HOME_LAT"]), float(home["PX4_HOME_LON"]))
    assert (place[0], float(home["PX4_HOME_ALT"])) == pytest.approx((18 + 20j, 40), abs=0.01)


@pytest.mark.skipif("PX4_BUILD" not in os.environ, reason="PX4_BUILD does not name a SITL build")
def test_px4s_own_scripts_read_every_variable_that_we_set(build, tmp_path):
    scripts = Path(os.environ["PX4_BUILD"], "etc", "init.d-posix")
    text = "".join(path.read_text() for path in scripts.glob("*rc*") if path.is_file())
    read = set(re.findall(r"\$\{?(PX4_\w+)", text))
    for program in (
        gazebo_programs(SITE, build, tmp_path, True)[1],
        sitl.sih_programs(SITE, build, tmp_path)[0],
    ):
        environment = program.environment
        assert {name for name in environment if re.match("PX4_(?!PARAM_)", name)} <= read
        assert (
            scripts / "airframes" / "{PX4_SYS_AUTOSTART}_{PX4_SIM_MODEL}".format(**environment)
        ).exists()


def test_what_is_missing_is_named(build, tmp_path, monkeypatch):
    with pytest.raises(ScenarioError, match="no PX4 SITL build"):
        sitl.find_build(str(tmp_path / "elsewhere"), "px4_dir")
    (build / "rootfs" / "gz_env.sh").unlink()
    with pytest.raises(ScenarioError, match="built without Gazebo"):
        gazebo_programs(SITE, build, tmp_path, True)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(ScenarioError, match="Gazebo is not installed"):
        gazebo_programs(SITE, build, tmp_path, True)


def test_real_vehicles_need_an_origin_and_the_safety_filter():
    with pytest.raises(ScenarioError, match="origin: is required"):
        sitl.check_fleet(scenario(), simulated=False)
    with pytest.raises(ScenarioError, match="only behind the safety filter"):
        sitl.check_fleet(scenario(control={"law": "paper"}), simulated=True)
