import numpy as np
import pytest

from benchmarks import arrival
from support.scenarios import agents, box, keys
from uav_coverage import load_scenario, simulate
from uav_coverage.fleet.peers import SAME_SPOT
from uav_coverage.geometry.types import Pose
from uav_coverage.laws.field.station import Station
from uav_coverage.sim.fleet import Fleet

PEAKS = [{"center": [x, 100], "sigma": 12, "weight": 50} for x in (60, 540)]


def crossed(fleet_keys, goals=(540, 60), peaks=PEAKS, **simulation):
    """Return where two drones are, 30 s after they have set out for `goals`."""
    site = load_scenario(
        keys(
            region={"polygon": box(0, 0, 600, 200)},
            density={"base": 0, "gaussians": peaks},
            agents=fleet_keys,
            simulation=simulation,
        )
    )
    fleet = Fleet(site.mission, site.simulation)
    fleet.advance()
    for agent, x in zip(fleet.agents.values(), goals, strict=True):
        agent.law._station._jump(Pose(x, 100, 25, 0), fleet.time)
    *_, last = fleet.frames(30)
    return last.poses[:, 0]


@pytest.mark.parametrize("link", [{}, {"delay": 0.2, "loss": 0.2}])
def test_drones_whose_paths_cross_swap_their_goals(link):
    places = crossed(agents((150, 90, 20, 0), (450, 110, 20, 0)), **link)
    assert places == pytest.approx([60, 540], abs=10)


@pytest.mark.parametrize("age", [0.0, 0.1, 0.25])
def test_a_claim_counts_however_early_its_arrival_is_dated(monkeypatch, age):
    """Under simulated time or Cyclone DDS, a message is dated at the tick before it is read."""
    deliver = Fleet._deliver
    monkeypatch.setattr(Fleet, "_deliver", lambda fleet, sent, now: deliver(fleet, sent, now - age))
    trade = Station._trade  # only the first asks, so the second must answer
    monkeypatch.setattr(Station, "_trade", lambda s, *a: s._own or trade(s, *a))
    monkeypatch.setattr(Station, "search", lambda *_: None)
    places = crossed(agents((150, 90, 20, 0), (450, 110, 20, 0)))
    assert places == pytest.approx([60, 540], abs=10)


def test_a_goal_is_not_traded_to_another_kind_of_camera():
    fleet = agents((150, 90, 20, 0), (450, 110, 20, 0))
    fleet[1]["camera"] = {"disk": {"radius": 11}}
    first, second = crossed(fleet)
    assert first > 300 > second


@pytest.mark.parametrize(("weight", "stays"), [(50, False), (500, True)])
def test_a_drone_moves_up_the_line_unless_its_own_place_matters_far_more(weight, stays):
    peaks = [{"center": [300, 100], "sigma": 12, "weight": weight}, PEAKS[1]]
    fleet = agents((300, 100, 20, 0), (100, 100, 20, 0))
    first, _ = crossed(fleet, (300, 540), peaks)
    assert (abs(first - 300) < 20) == stays


def test_a_scattered_fleet_arrives_soon_and_flies_little():
    flight = simulate(load_scenario(arrival.scattered(0)), 180)
    final = flight.summary["objective"]
    assert final > 0.99 * 1_218_481  # what it reaches without trades
    assert np.interp(120, flight.time, flight.objective) > 0.93 * final
    assert flight.summary["distance_flown"] < 10_000
    assert flight.summary["violation_count"] == 0


def test_a_trade_for_the_station_beside_its_own_is_no_offer(monkeypatch):
    fleet = agents((100, 90, 20, 0), (450, 110, 20, 0), (120, 60, 20, 0))
    site = load_scenario(keys(region={"polygon": box(0, 0, 600, 200)}, agents=fleet))
    for own_move in ("climb", "search", "_trade"):
        monkeypatch.setattr(Station, own_move, lambda *_: None)
    flight = Fleet(site.mission, site.simulation)
    flight.advance()
    first, second, third = (agent.law._station for agent in flight.agents.values())
    apart = 1.5 * SAME_SPOT * first._size
    for station, x in ((first, 540), (second, 60), (third, 540 + apart)):
        station.pose = Pose(x, 100, 25, 0)
    with monkeypatch.context() as deaf:  # while they announce those stations
        deaf.setattr(Station, "_follow_claims", lambda *_: None)
        list(flight.frames(4))
    second._take(first.pose, flight.time)
    list(flight.frames(2))
    assert [s.pose.x for s in (first, second, third)] == [60, 540, 540 + apart]
