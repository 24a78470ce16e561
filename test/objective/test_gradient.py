import itertools
import math

import numpy as np
import pytest

from support import overlay
from support.scenarios import DATA, EXPECTED, box, keys, scenario
from uav_coverage import evaluate, load_scenario
from uav_coverage.objective.gradient import measure

POLYGONS = [
    {"pinhole": {"hfov_deg": 70, "vfov_deg": 50, "tilt_deg": 20}},
    {"pinhole": {"hfov_deg": 80, "vfov_deg": 60}},
    {"polygon": [[14, 0], [-6, 9], [-6, -9]]},
    {"polygon": [[2, -5], [2, 5], [9, 8], [15, 0], [9, -8]]},  # clockwise, and beside its agent
]
CURVES = [{"ellipse": {"a": 12, "b": 7, "offset": [4, -2]}}, {"disk": {"radius": 8}}]
GAUSSIANS = [
    {"center": [60, 50], "sigma": 14, "weight": 4},
    {"center": [35, 70], "sigma": 3, "weight": 30},
]
DENSITIES = {
    "uniform": {"base": 2.5},
    "gaussians": {"base": 0.2, "gaussians": GAUSSIANS},
    "polygons": {
        "polygons": [
            {"polygon": [[20, 10], [90, 30], [50, 45], [60, 120]], "weight": 3},
            {"polygon": box(-20, 40, 65, 75), "weight": 0.5},
        ]
    },
    "grid": {
        "base": 0.1,
        "grid": {
            "corner": [12, -7],
            "cell": 17,
            "values": (np.arange(30).reshape(6, 5) % 7).tolist(),
        },
    },
}


def random_fleet(seed, cameras, density, count):
    random = np.random.default_rng(seed)
    poses = random.uniform([10, 10, 14, -3], [100, 90, 38, 3], (count, 4)).tolist()
    document = keys(*poses, density=density)
    document["region"] = {
        "polygon": [[0, 0], [110, 5], [105, 100], [70, 95], [55, 60], [40, 100], [-5, 90]],
        "holes": [[[30, 20], [55, 25], [40, 45]]],
    }
    for index, agent in enumerate(document["agents"]):
        agent["camera"] = cameras[(seed + index) % len(cameras)]
    document["agents"][0]["altitude"] = {"min": 12, "max": 70}
    return document


def moved(document, by):
    def shift(point):
        return [point[0] + by[0], point[1] + by[1], *point[2:]]

    region, density = document["region"], dict(document["density"])
    if "gaussians" in density:
        density["gaussians"] = [g | {"center": shift(g["center"])} for g in density["gaussians"]]
    if "polygons" in density:
        density["polygons"] = [
            zone | {"polygon": list(map(shift, zone["polygon"]))} for zone in density["polygons"]
        ]
    if "grid" in density:
        density["grid"] = density["grid"] | {"corner": shift(density["grid"]["corner"])}
    return document | {
        "region": {
            "polygon": list(map(shift, region["polygon"])),
            "holes": [list(map(shift, hole)) for hole in region["holes"]],
        },
        "density": density,
        "agents": [agent | {"pose": shift(agent["pose"])} for agent in document["agents"]],
    }


def gradients(result):
    return np.array([agent.gradient for agent in result.agents])


def assert_agrees_here_and_far_away(document, tolerance):
    objective = overlay.objective(document, [agent["pose"] for agent in document["agents"]])
    expected = overlay.gradient(document, step=1e-4)
    for offset in ((0, 0), (4e6, -3e6)):
        result = evaluate(load_scenario(moved(document, offset)))
        assert result.objective == pytest.approx(objective, rel=tolerance)
        error = np.abs(gradients(result) - expected).max(axis=0) / np.abs(expected).max(axis=0)
        assert error.max() <= tolerance


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_scenarios_give_their_known_values(name):
    expected = EXPECTED[name]
    result = evaluate(load_scenario(name if name == "paper_case3" else DATA / f"{name}.yaml"))
    assert result.region_area == pytest.approx(expected["region_area"])
    assert result.objective == pytest.approx(expected["objective_at_start"], rel=1e-6)
    assert result.covered_fraction == pytest.approx(expected["covered_fraction_at_start"], abs=1e-6)
    if "gradient_at_start" in expected:
        known = np.array(list(expected["gradient_at_start"].values()))
        assert (np.abs(gradients(result) - known) <= 1e-5 * np.abs(known).max(axis=0)).all()


@pytest.mark.parametrize("seed", range(12))
def test_polygons_on_uniform_ground_agree_with_central_differences(seed):
    assert_agrees_here_and_far_away(random_fleet(seed, POLYGONS, DENSITIES["uniform"], 7), 1e-6)


@pytest.mark.parametrize("density", ["polygons", "grid"])
@pytest.mark.parametrize("seed", range(3))
def test_polygons_on_stepped_ground_are_exact_too(seed, density):
    assert_agrees_here_and_far_away(random_fleet(seed, POLYGONS, DENSITIES[density], 5), 1e-6)


def test_a_long_outline_adds_no_work_far_from_its_edge():
    angles = np.linspace(0, math.tau, 10_000, endpoint=False)
    outline = np.c_[np.cos(angles), np.sin(angles)] * 1000
    mission = scenario(region={"polygon": outline}).mission
    poses = np.array([drone.pose for drone in mission.drones])
    shapes = mission.sensors.place(np.arange(2), poses, np.zeros(2, int), mission.ground.origin)
    assert not len(mission.ground.edges.near(shapes.centre, shapes.radius)[1])
    assert evaluate(scenario()).objective == pytest.approx(
        measure(mission.ground, mission.sensors, np.arange(2), poses).objective
    )


@pytest.mark.parametrize("density", DENSITIES)
@pytest.mark.parametrize("seed", range(3))
def test_curves_and_densities_agree_with_central_differences(seed, density):
    assert_agrees_here_and_far_away(
        random_fleet(seed, CURVES + POLYGONS[:2], DENSITIES[density], 4), 1e-3
    )


def test_the_far_tail_of_a_gaussian_still_points_the_right_way():
    density = {"base": 0, "gaussians": [{"center": [150, 50], "sigma": 12, "weight": 1}]}
    (agent,) = evaluate(scenario((50, 50, 20, 0), density=density)).agents
    # The leading edge is 80 m from the centre, and 40 m long.
    along = 12 * math.sqrt(math.tau) * math.erf(20 / 12 / math.sqrt(2))
    assert agent.gradient[0] == pytest.approx(
        agent.quality * math.exp(-0.5 * (80 / 12) ** 2) * along, rel=1e-3
    )
    assert agent.gradient[2] > 0


def test_where_three_overlap_only_the_best_other_quality_is_subtracted():
    # Both others hide the first one's east edge, 40 m long, and neither reaches its west edge.
    result = evaluate(scenario((100, 100, 20, 0), (120, 100, 25, 0), (125, 100, 30, 0)))
    assert result.agents[0].gradient[0] == pytest.approx(-40 * result.agents[1].quality)


def test_an_edge_that_crosses_a_worse_common_region_counts():
    result = evaluate(scenario((100, 100, 20, 0), (125, 101, 30, 0), (126, 99, 30, 0)))
    assert result.agents[0].gradient[0] == pytest.approx(-40 * result.agents[1].quality)


def test_a_common_region_is_in_no_cell_counts_once_and_weighs_on_the_first_name():
    result = evaluate(scenario((100, 100, 20, 0), (130, 110, 20, 0)))
    quality, slope, common = (1 - 0.25**2) ** 2, -4 * 0.25 * (1 - 0.25**2) / 40, 10 * 30
    assert [agent.cell_area for agent in result.agents] == pytest.approx([1600 - common] * 2)
    assert [(level, area.area) for level, area in result.common_regions] == [(quality, common)]
    assert result.objective == pytest.approx(quality * (3200 - common))
    first, second = (agent.gradient[2] for agent in result.agents)
    assert first - second == pytest.approx(slope * common)
    assert [agent.neighbours for agent in result.agents] == [("uav2",), ("uav1",)]


@pytest.mark.parametrize("camera", [{"polygon": box(-10, -10, 10, 10)}, *CURVES])
@pytest.mark.parametrize(
    "poses",
    [
        [(100, 100, 20, 0)] * 3,
        [(100, 100, 20, 0), (140, 100, 20, 0), (120, 100, 20, 0)],
        [(20, 20, 20, 0), (20, 60, 20, math.pi / 2), (30, 30, 30, math.pi)],
        [(100, 100, 20, 0), (100, 100, 30, 0), (-20, 100, 20, 0)],
    ],
)
def test_shared_edges_and_identical_poses_give_one_finite_answer_in_any_order(poses, camera):
    document = keys(*poses, camera=camera)
    mission, rows = load_scenario(document).mission, np.array(poses, dtype=float)
    first = measure(mission.ground, mission.sensors, np.arange(3), rows)
    assert first.objective == pytest.approx(overlay.objective(document, poses), rel=1e-5)
    assert np.isfinite(first.gradient).all()
    for order in map(np.array, itertools.permutations(range(3))):
        again = measure(mission.ground, mission.sensors, order, rows[order])
        np.testing.assert_allclose(again.gradient, first.gradient[order], atol=1e-9)


def test_quality_is_clamped_outside_the_band_and_the_ground_sees_nothing():
    result = evaluate(scenario((50, 50, 0, 0), (100, 50, 5, 0), (100, 140, 55, 0)))
    assert result.objective == pytest.approx(100)
    assert result.agents[0].cell_area == 0
    np.testing.assert_allclose(gradients(result), [[0] * 4, [0, 0, 40, 0], [0] * 4], atol=1e-5)
    assert evaluate(scenario((50, 50, 0, 0))).objective == 0


def test_scenes_in_one_batch_do_not_interact():
    mission = load_scenario(random_fleet(1, CURVES + POLYGONS, DENSITIES["gaussians"], 6)).mission
    agents, poses = np.arange(6), np.array([drone.pose for drone in mission.drones])
    other = poses + np.array([3, -2, 1, 0.2])
    both = measure(
        mission.ground,
        mission.sensors,
        np.r_[agents, agents],
        np.r_[poses, other],
        np.arange(12) // 6,
    )
    alone = [measure(mission.ground, mission.sensors, agents, p).gradient for p in (poses, other)]
    np.testing.assert_allclose(both.gradient, np.concatenate(alone), atol=1e-8)
