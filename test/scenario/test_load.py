import math

import pytest

from support.scenarios import agents, box, keys, refusal, save, scenario
from uav_coverage import load_scenario
from uav_coverage.scenario.bundled import bundled_scenarios
from uav_coverage.scenario.flyable import cautions, check_start

POSE = [50, 50, 20, 0]
WRONG = [
    ({"altitud": {}}, "altitud", "did you mean 'altitude'"),
    ({"limits": {"seperation": 3}}, "limits.seperation", "did you mean 'separation'"),
    ({"altitude": {"min": 50, "max": 10}}, "altitude", "must be below max"),
    ({"altitude": {"min": 0, "max": 10}}, "altitude.min", "at least"),
    ({"altitude": {"min": 5}}, "altitude.max", "is required"),
    (
        {"region": {"polygon": [[0, 0], [9, 9], [9, 0], [0, 9]]}},
        "region.polygon",
        "itself at (4.5, 4.5)",
    ),
    ({"region": {"polygon": [[0, 0], [1, 1], [2, 2]]}}, "region.polygon", "no area"),
    (
        {"region": {"polygon": box(0, 0, 9, 9), "holes": [box(20, 20, 30, 30)]}},
        "region.holes",
        "outside",
    ),
    ({"region": {"polygon": [[0, 0], [1], [2, 2]]}}, "region.polygon[1]", "[x, y]"),
    (
        {"camera": {"polygon": [[0, 0], [4, 0], [1, 1], [0, 4]]}},
        "camera.polygon",
        "concave at (1, 1)",
    ),
    (
        {"camera": {"pinhole": {"hfov_deg": 70, "vfov_deg": 50, "tilt_deg": 65}}},
        "tilt_deg",
        "horizon",
    ),
    ({"camera": {"disk": {"radius": 3}, "polygon": box(0, 0, 1, 1)}}, "camera", "exactly one"),
    ({"agents": [{"name": "a", "pose": POSE}] * 2}, "agents[1].name", "repeated"),
    ({"agents": [{"name": "uav-1", "pose": POSE}]}, "agents[0].name", "unfit for a ROS topic"),
    ({"agents": [{"name": "coverage", "pose": POSE}]}, "agents[0].name", "taken"),
    ({"agents": agents((math.nan, 0, 0, 0))}, "agents[0].pose[0]", "NaN"),
    ({"agents": agents((50, 50, -1, 0))}, "agents[0].pose", "below the ground"),
    ({"agents": []}, "agents", "at least 1"),
    ({"version": 2, "future": 1}, "version", "upgrade"),
    ({"control": {"law": "best"}}, "control.law", "no law is called 'best'"),
    ({"limits": {"speed": "fast"}}, "limits.speed", "must be a number"),
    ({"limits": {"speed": True}}, "limits.speed", "must be a number"),
    ({"limits": {"speed": 10**400}}, "limits.speed", "finite"),
    ({"density": {"base": 0}}, "density", "zero everywhere"),
    ({"simulation": {"duration": 1e15, "step": 1e-3}}, "simulation.duration", "1e+18 steps"),
    ({"simulation": {"events": [{"time": 1, "fail": "uav3"}]}}, "events[0].fail", "no agent"),
    (
        {"camera": {"polygon": box(1, 1, 5, 5)}, "control": {"plan_with": "inscribed_disk"}},
        "control.plan_with",
        "contains the agent",
    ),
    ({"agents": agents((50, 50, 0, 0), (53, 50, 0, 0))}, "agents[1].pose", "3 m from uav1"),
    ({"fence": {"polygon": box(60, 0, 200, 200)}}, "agents[0].pose", "outside the fence"),
    ({"no_fly": [{"circle": {"center": [50, 50], "radius": 5}}]}, "agents[0].pose", "no_fly[0]"),
]


@pytest.mark.parametrize(("change", "key", "cause"), WRONG, ids=[row[1] for row in WRONG])
def test_a_wrong_scenario_is_refused_with_the_file_the_key_and_the_cause(
    change, key, cause, tmp_path, capsys
):
    path = save(tmp_path, keys(**change))
    message = refusal(capsys, "simulate", path, "--out", tmp_path / "out")
    assert str(path) in message
    assert f"{key}: " in message
    assert cause in message
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [(None, "no such file"), ("", "empty"), ("a: [1,\nb: }", "line 2"), ("- 1", "mapping")],
)
def test_a_file_that_is_no_scenario_is_refused(text, cause, tmp_path, capsys):
    path = tmp_path / "site.yaml"
    if text is not None:
        path.write_text(text)
    message = refusal(capsys, "evaluate", path)
    assert str(path) in message
    assert cause in message


@pytest.mark.parametrize("name", bundled_scenarios())
def test_a_bundled_scenario_is_found_by_name_and_fit_to_fly(name):
    loaded = load_scenario(name)
    check_start(loaded)
    assert loaded.path.name == f"{name}.yaml"
    assert not cautions(loaded)


def test_the_inscribed_disk_is_centred_on_the_agent():
    mission = load_scenario("paper_case1").mission
    assert mission.planning_sensors.each[0].footprint.a == pytest.approx(0.070256, abs=1e-6)


def test_the_default_fence_holds_the_region_and_the_pads_with_a_tenth_to_spare():
    fence = scenario((-100, 100, 0, 0)).mission.fence
    assert fence.bounds == pytest.approx((-130, -30, 230, 230), abs=0.6)


def test_the_fingerprint_follows_the_mission_and_not_the_simulation():
    plain = scenario().fingerprint
    assert scenario(simulation={"lag": 0.5}, title="Other").fingerprint == plain
    assert scenario(limits={"speed": 8}).fingerprint == plain
    assert scenario(limits={"speed": 7}).fingerprint != plain
    assert scenario(region={"polygon": box(0, 0, 200, 201)}).fingerprint != plain


def test_a_vehicle_slower_than_the_filter_assumes_earns_a_warning():
    (warning,) = cautions(scenario(simulation={"lag": 2}))
    assert "limits.response_time" in warning
