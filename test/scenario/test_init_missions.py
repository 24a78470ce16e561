"""`init` for a patrol, a long watch and hills."""

import re

import numpy as np
import pytest
import yaml

from benchmarks import sites
from support.scenarios import box, refusal
from uav_coverage import load_scenario
from uav_coverage.cli import main


@pytest.fixture
def site(tmp_path):
    (tmp_path / "site.csv").write_text("x,y\n0,0\n800,0\n800,500\n0,500\n")
    return ["init", str(tmp_path / "site.csv"), "--drones", "2", "-o", str(tmp_path / "site.yaml")]


def test_both_missions_are_forecast_and_a_patrol_is_advised(site, capsys):
    assert main(site) == 0
    printed = capsys.readouterr().out
    share, minutes = re.search(r"hovering sees ([\d.]+)%; .* every (\d+) minutes", printed).groups()
    # From 71 m each sees 100 m by 66 m, and sweeps their 120 m diagonal at 7.76 m/s.
    assert float(share) == pytest.approx(100 * 2 * 100 * 66 / 4e5, rel=0.1)
    assert float(minutes) == pytest.approx(1.15 * 4e5 / (2 * 120 * 7.76) / 60, abs=0.7)
    assert "add --patrol" in printed
    assert main([*site, "--patrol", "--force"]) == 0
    assert "add --patrol" not in capsys.readouterr().out
    assert load_scenario(site[-1]).mission.control.law == "patrol"


def test_an_endurance_adds_spares_on_pads_with_room_to_work(site, capsys):
    assert main([*site, "--endurance", "900"]) == 0
    assert re.search(r"2 aloft need 4 drones and 1\d batteries", capsys.readouterr().out)
    mission = load_scenario(site[-1]).mission
    pads = np.array([drone.pose.xy for drone in mission.drones])
    assert (mission.relief.aloft, mission.relief.unattended, len(pads)) == (2, False, 4)
    assert np.sort(np.abs(pads - pads[:, None]))[:, 1].min() == 25
    assert "20 s is too short" in refusal(capsys, *site, "--force", "--endurance", 20)


def test_terrain_is_written_relative_to_the_scenario(site, tmp_path):
    raster = sites.hills(0, {"region": {"polygon": box(0, 0, 800, 500)}}, tmp_path)["terrain"][
        "file"
    ]
    assert main([*site, "--terrain", raster, "--units", "metres"]) == 0
    written = yaml.safe_load((tmp_path / "site.yaml").read_text())
    assert written["terrain"] == {"file": "hills_0.asc", "units": "metres"}
    assert load_scenario(site[-1]).mission.terrain.steepest == pytest.approx(0.7, abs=0.05)
