import numpy as np
import pytest

from benchmarks import missions, sites
from support.scenarios import box, scenario
from uav_coverage import load_scenario, simulate
from uav_coverage.fleet.lifecycle import Order
from uav_coverage.sim.fleet import Fleet


def assert_good(quality, share, speed=0.1):
    assert quality.share >= share
    assert quality.speed < speed
    assert quality.turn < 0.002
    assert quality.violations == 0


@pytest.mark.parametrize("name", sites.REFERENCES)
def test_the_fleet_nears_the_best_known_coverage_and_rests(name):
    keys, best = sites.reference(name)
    assert_good(missions.judge(simulate(load_scenario(keys)), best, since=180), 0.95)


def test_noise_delay_and_loss_cost_little():
    keys, best = sites.reference("hotspots")
    assert_good(missions.judge(simulate(load_scenario(sites.rough(keys))), best, 300), 0.93, 0.3)


def test_a_long_wall_is_flown_round():
    keys, best = sites.reference("hotspots")
    keys["no_fly"] = [{"polygon": box(-100, 130, 520, 150)}]
    assert_good(missions.judge(simulate(load_scenario(keys)), best, 300), 0.93)


def test_the_others_fill_the_place_of_the_most_valuable_drone():
    assert_good(missions.failure(seed=2), 0.95)


def test_the_size_of_the_site_and_the_units_of_density_change_nothing():
    keys = sites.site(2)
    keys["agents"] = keys["agents"][:4]
    shares = [
        simulate(load_scenario(sites.scaled(keys, length, density)), 130).summary["objective"]
        / (length**2 * density)
        for length, density in ((1, 1), (0.005, 1e9), (5, 1e-12))
    ]
    assert shares == pytest.approx([shares[0]] * 3, rel=0.02)


def test_on_a_vast_even_site_the_drones_stay_near_their_pads():
    pads = [(1500 + 8 * k, 1500, 0, 0) for k in range(5)]
    flight = simulate(scenario(*pads, region={"polygon": box(0, 0, 3000, 3000)}), 90)
    lone = simulate(scenario(pads[0], region={"polygon": box(0, 0, 3000, 3000)}), 60)
    assert flight.summary["objective"] > 0.99 * 5 * lone.summary["objective"]
    assert np.abs(flight.poses[-1, :, :2] - 1500).max() < 250


def fly(fleet, seconds):
    *_, last = fleet.frames(seconds)
    return last.poses


def test_two_drones_never_chase_one_spot():
    # One spot is worth one drone, and four hidden drones all learn of it at once, over a slow link.
    peak = {"center": [170, 170], "sigma": 3, "weight": 500}
    site = scenario(
        *[(20 + 8 * k, 20, 10, 0) for k in range(4)],
        density={"gaussians": [peak]},
        simulation={"delay": 0.3},
    )
    fleet, shared = Fleet(site.mission, site.simulation), 0.0
    for _ in fleet.frames(60):
        goals = [a.heard.peers[a.name].station(fleet.time).xy for a in fleet.agents.values()]
        chasing = sum(abs(goal - (170 + 170j)) < 12 for goal in goals)
        shared += (chasing > 1) * site.simulation.step
    assert chasing == 1
    assert shared < 1.5  # about the time for a claim to be heard and given up


def test_a_hot_spot_draws_a_drone_from_a_fleet_at_rest():
    site = scenario((30, 30, 20, 0), (100, 30, 20, 0), region={"polygon": box(0, 0, 400, 400)})
    fleet = Fleet(site.mission, site.simulation)
    before = fly(fleet, 110)
    assert np.hypot(*(before[:, :2] - 350).T).min() > 100
    for agent in fleet.agents.values():
        assert agent.add_hot_spots([350 + 350j], fleet.time)
        assert not agent.add_hot_spots([350 + 350j, 900 + 0j], fleet.time)
    assert np.hypot(*(fly(fleet, 100)[:, :2] - 350).T).min() < 30


def test_a_held_drone_gives_up_its_claim():
    peak = {"center": [170, 170], "sigma": 3, "weight": 500}
    site = scenario((20, 20, 10, 0), (20, 60, 10, 0), density={"gaussians": [peak]})
    fleet = Fleet(site.mission, site.simulation)
    fly(fleet, 10)
    peers = fleet.agents["uav1"].heard.peers.values()
    claimant = min(peers, key=lambda peer: abs(peer.station(fleet.time).xy - (170 + 170j)))
    fleet.agents[claimant.name].obey(Order.HOLD, fleet.time)
    distances = np.hypot(*(fly(fleet, 70)[:, :2] - 170).T)
    assert distances[claimant.index] > 50
    assert distances[1 - claimant.index] < 10
