"""Scenario files as people save them, and as nobody should."""

import random

import pytest

from support.damage import damaged
from uav_coverage import ScenarioError, evaluate, load_scenario

TEXT = """\
version: 1
title: Zürich 2026
region: {polygon: [[0, 0], [1e3, 0], [1.0E+3, 1_000], [0, 01000]]}
no_fly:
altitude: &band {min: 10, max: 50}
camera: {ellipse: {a: 9, b: 5, offset: [1, 0]}}
density:
  gaussians: [{center: [9, 9], sigma: 5, weight: 2}]
  grid: {corner: [0, 0], cell: 9, values: [[1, 2]]}
agents:
  - {name: no, pose: [50, 50, 20, 0], altitude: {<<: *band, max: 60}}
simulation: {events: [{time: 5, fail: no}]}
"""


def load(folder, content):
    (folder / "site.yaml").write_bytes(content.encode() if isinstance(content, str) else content)
    return load_scenario(folder / "site.yaml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_numbers_and_names_are_read_as_they_were_meant(tmp_path, encoding, end):
    site = load(tmp_path, TEXT.replace("\n", end).encode(encoding))
    (drone,) = site.mission.drones
    assert (site.title, site.mission.ground.area) == ("Zürich 2026", 1e6)
    assert (drone.name, drone.sensor.band.min, drone.sensor.band.max) == ("no", 10, 60)
    assert bool(site.notes) == (encoding == "cp1252")


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{k + 1}: &a{k + 1} [*a{k}, *a{k}]\n" for k in range(60))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ALIASES, "counting each alias in full"),
        ("a: &a [*a]", "contains itself"),
        ("[" * 100 + "]" * 100, "nested deeper"),
        ("[" * 10**5, "nest"),
        ("#" * 33_000_000, "larger than the limit"),
        (TEXT + "title: Other\n", "title: is repeated on line 13"),
        (TEXT.replace("  - ", "\t- "), "spaces, not tabs"),
        (TEXT.replace("max: 50", "max: .nan"), "altitude.max: must be a finite number, not NaN"),
        (TEXT.replace("Zürich 2026", '"\\e[2J"'), "title: has a control character"),
        ("a: !!python/object/apply:os.getcwd []", "not valid YAML"),
    ],
    ids=lambda value: value[:24],
)
def test_a_hostile_or_broken_file_is_refused_at_once(tmp_path, text, cause):
    with pytest.raises(ScenarioError, match=cause):
        load(tmp_path, text)


def test_any_damage_gives_a_scenario_that_works_or_a_clear_error(tmp_path):
    chance, loaded = random.Random(0), 0
    for _ in range(1500):
        try:
            site = load(tmp_path, damaged(TEXT.encode(), chance))
        except ScenarioError as error:
            assert error.file.endswith("site.yaml")
        else:
            loaded += 1
            assert evaluate(site).objective >= 0
    assert loaded > 20
