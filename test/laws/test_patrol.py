"""Patrol and search, on sites that are small enough to be quick."""

import math

import numpy as np
import pytest
import shapely

from benchmarks.lawnmower import lawnmower
from support.scenarios import box, scenario
from uav_coverage import ScenarioError, simulate
from uav_coverage.fleet.lifecycle import Phase
from uav_coverage.laws.patrol import notes
from uav_coverage.laws.patrol.broom import broom_of
from uav_coverage.laws.patrol.spacing import spacing
from uav_coverage.laws.patrol.strategy import Strategy
from uav_coverage.report.age_log import AgeLog
from uav_coverage.scenario.flyable import too_few
from uav_coverage.sim.fleet import Fleet, Frame

YARD = {"polygon": [[0, 0], [420, 0], [460, 300], [250, 330], [230, 190], [0, 210]]}
PEAK = {"base": 0.05, "gaussians": [{"center": [340, 150], "sigma": 45, "weight": 4}]}


def patrol(count=2, simulation=(), patrol=(), **more):
    more = {"region": YARD, "camera": {"polygon": box(-7, -10, 7, 10)}, **more}
    return scenario(
        *[(20 + 10 * k, 20, 0, 0) for k in range(count)],
        control={"law": "patrol"},
        patrol={"altitude": 35, **dict(patrol)},
        simulation={"lag": 0.65, "step": 0.25, **dict(simulation)},
        **more,
    )


def test_ages_follow_the_closed_form_for_a_drone_that_flies_down_a_strip():
    # The footprint is 40 m square and fills the strip; it leaves x at time (x + 20) / 2.
    site = scenario((0, 20, 20, 0), region={"polygon": box(0, 0, 200, 40)}, patrol={"altitude": 20})
    log = AgeLog(site.mission)
    for time in np.arange(0, 110.1, 0.1):
        log.add(Frame(time, np.array([0]), np.array([[2 * time, 20, 20, 0]])))
    ages = log.finish()
    assert (ages.mean[-1], ages.oldest[-1]) == pytest.approx((50, 99.5), abs=1)
    assert ages.summary()["time_to_see_99"] == pytest.approx(89, abs=1.5)


@pytest.mark.parametrize(("z", "counts"), [(9.9, False), (10, True), (20, True), (20.1, False)])
def test_a_look_counts_only_from_the_band_up_to_the_patrols_altitude(z, counts):
    log = AgeLog(scenario(patrol={"altitude": 20}).mission)
    log.add(Frame(0, np.array([0]), np.array([[100, 100, z, 0.0]])))
    assert (log.finish().seen[-1] > 0) == counts


def test_a_rectangle_is_flown_along_its_diagonal():
    broom = broom_of(patrol().mission, 0)
    assert broom.width == pytest.approx(math.hypot(14, 20) * broom.height / 10)
    assert abs(math.tan(broom.yaw(0.0, 0.0))) == pytest.approx(7 / 10)


def test_the_tour_sees_a_site_with_a_hole_two_parts_and_a_zone_and_keeps_out_of_the_zone():
    region = YARD | {"holes": [box(60, 60, 190, 150)]}
    zones = [{"circle": {"center": [330, 100], "radius": 25}}, {"polygon": box(225, -99, 232, 120)}]
    mission = patrol(region=region, no_fly=zones).mission
    track = Strategy(mission, 0).tour.points
    line = shapely.LineString(np.c_[track.real, track.imag])
    unseen = mission.ground.region - line.buffer(broom_of(mission, 0).width / 2)
    assert unseen.area < 0.003 * mission.ground.area
    assert mission.airspace.free.covers(line)


def test_an_even_site_is_patrolled_better_than_by_the_lawnmower_even_on_a_bad_link():
    site = patrol(simulation={"position_noise": 0.3, "delay": 0.2, "loss": 0.2})
    summary, baseline = simulate(site, 400).summary, lawnmower(site.mission, 400)
    assert summary["mean_age"] < 0.95 * baseline["mean_age"]
    assert summary["longest_age"] < 1.3 * baseline["longest_age"]
    assert summary["violations"] == []


def test_important_ground_is_seen_more_often_and_the_rest_within_max_age():
    site = patrol(density=PEAK, patrol={"max_age": 330})
    summary = simulate(site, 700).summary
    assert summary["mean_age"] < 0.8 * lawnmower(site.mission, 700)["mean_age"]
    assert summary["longest_age"] < 330


def test_a_max_age_that_cannot_be_met_is_named():
    (warning,) = too_few(patrol(patrol={"max_age": 40}))
    assert "max_age (40 s) cannot be met: a fleet of 2 takes" in warning
    assert too_few(patrol(patrol={"max_age": 200})) == []


def test_the_others_take_over_from_a_drone_that_fails():
    failing = patrol(3, simulation={"events": [{"time": 60, "fail": "uav2"}]})
    ages = [simulate(site, 560).summary["mean_age"] for site in (failing, patrol(2))]
    assert ages[0] < 1.1 * ages[1]


@pytest.mark.parametrize("density", [{}, PEAK])
def test_a_search_sees_everything_the_likeliest_first_and_goes_home(density):
    flight = simulate(patrol(density=density, patrol={"once": True}), 420)
    ages = flight.ages
    assert ages.seen[-1] > 0.999
    assert flight.poses[-1, :, :3] == pytest.approx(flight.poses[0, :, :3], abs=0.1)
    if density:
        assert np.interp(0.6, ages.seen, ages.found) > 0.8


def test_a_drone_that_joins_late_learns_what_has_been_seen():
    site = patrol(patrol={"once": True}, simulation={"events": [{"time": 70, "join": "uav2"}]})
    fleet = Fleet(site.mission, site.simulation)
    list(fleet.frames(90))
    first, late = (np.isfinite(a.law._picture.map.seen) for a in fleet.agents.values())
    assert (first & late).sum() > 0.97 * first.sum() > 500


def test_a_hot_spot_is_visited_at_once_and_then_often():
    site, spot = patrol(), 420 + 270j
    fleet = Fleet(site.mission, site.simulation)
    *_, frame = fleet.frames(60)
    way = np.abs(frame.poses[:, 0] + 1j * frame.poses[:, 1] - spot).min()
    for agent in fleet.agents.values():
        agent.add_hot_spots([spot], fleet.time)
    looks = [
        frame.time
        for frame in fleet.frames(200)
        if np.abs(frame.poses[:, 0] + 1j * frame.poses[:, 1] - spot).min() < 45
    ]
    assert looks[0] - 60 < way / 7.76 + 5
    assert np.diff(looks).max() < 0.7 * Strategy(site.mission, 0).sweep_time([0, 1])
    assert {agent.phase for agent in fleet.agents.values()} == {Phase.COVERING}


def test_only_the_drone_that_is_out_of_place_leaves_the_tour():
    places = np.array([10.0, 260, 300, 760])
    assert [spacing(places, own, 1000, 1).slot for own in range(4)] == [None, None, 510, None]
    assert spacing(np.array([30.0, 500]), 0, 1000, 1).pace < 1


def test_a_damaged_note_is_ignored_and_ages_never_grow_younger_on_the_way():
    ages = np.array([0.2, 7, np.inf, 1e9])
    data = notes.encode(notes.Note(9.0, 1.0, 2j, np.array([1j, 2]), 3, ages))
    assert notes.decode(data, 64).ages.tolist() == [1, 7, np.inf, notes.NEVER - 1]
    assert notes.decode(data, 640) is None
    assert all(notes.decode(data[:cut], 64) is None for cut in range(len(data) - 8))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [({"altitude": 10}, "above altitude.min"), ({"once": True, "max_age": 9}, "no meaning")],
)
def test_a_patrol_that_makes_no_sense_is_refused(keys, cause):
    with pytest.raises(ScenarioError, match=cause):
        patrol(patrol=keys)
