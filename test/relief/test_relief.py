"""A watch in shifts, with short batteries on a small site."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import relief
from support.scenarios import box, keys
from uav_coverage import ScenarioError, load_scenario, simulate
from uav_coverage.fleet.lifecycle import FLYING, Order, Phase
from uav_coverage.laws.field import relocation
from uav_coverage.relief.agent import new_agent
from uav_coverage.relief.endurance import Endurance
from uav_coverage.relief.reports import NOBODY, Duty, Report, decode, encode
from uav_coverage.relief.rota import Rota
from uav_coverage.sim.fleet import Fleet


def watch(count, aloft, unattended=True, simulation=(), **more):
    battery = {"endurance": 240, "turnaround": 20}
    return keys(
        *[(10 + 12 * k, 10, 0, 0) for k in range(count)],
        **{"region": {"polygon": box(0, 0, 110, 70)}, **more},
        relief={"aloft": aloft, "unattended": unattended},
        simulation={"lag": 0.65, "step": 0.25, "battery": battery, **dict(simulation)},
    )


def fleet_of(*arguments, **more):
    site = load_scenario(watch(*arguments, **more))
    return Fleet(site.mission, site.simulation)


def fly_until(fleet, condition, seconds=300):
    assert any(condition() for _ in fleet.frames(seconds))


def flying(fleet):
    return [name for name, agent in fleet.agents.items() if agent.phase in FLYING]


@pytest.mark.parametrize("law", ["field", "lloyd"])
def test_a_spare_is_there_before_the_other_leaves_even_on_a_bad_link(law):
    battery = {"endurance": 240, "turnaround": 20, "spread": 0.2}
    rough = {"duration": 330, "loss": 0.2, "battery": battery}
    result = relief.judge(watch(4, 2, simulation=rough, control={"law": law}), settled=70)
    assert result.lowest > 0.9
    assert result.mean > 0.98
    assert result.charge > 0.1
    assert result.off_pad < 0.5
    assert (result.violations, result.sorties >= 5) == (0, True)


def test_with_no_spare_a_far_drone_leaves_in_time_for_the_real_route_home():
    far = {"base": 0, "gaussians": [{"center": [400, 20], "sigma": 10, "weight": 1}]}
    wall = [{"polygon": box(200, -200, 210, 150)}]
    site = watch(1, 1, region={"polygon": box(0, 0, 420, 200)}, density=far, no_fly=wall)
    summary = simulate(load_scenario(site), 235).summary
    assert 0.1 < summary["lowest_landing_charge"] < 0.3
    assert summary["lowest_objective"] == 0  # the time with nobody aloft counts


def test_a_drone_that_fails_is_replaced():
    fleet = fleet_of(4, 2, simulation={"events": [{"time": 25, "fail": "uav1"}]})
    list(fleet.frames(24))
    assert flying(fleet) == ["uav1", "uav2"]
    list(fleet.frames(16))
    assert flying(fleet) == ["uav2", "uav3"]


def test_a_landed_drone_stays_down_until_it_is_cleared_and_a_start_skips_it():
    fleet = fleet_of(2, 1, unattended=False)
    first, second = fleet.agents.values()
    fly_until(fleet, lambda: first.duty == "uncleared")
    assert "to be cleared: uav1" in (list(fleet.frames(1)) and second.rota(fleet.time))
    assert "uav2 is due next, in" in second.rota(fleet.time)
    assert "skipped" in first.obey(Order.START, fleet.time)[1]
    assert second.obey(Order.CLEAR, fleet.time) == (False, "it is flying")
    fly_until(fleet, lambda: second.duty == "uncleared")
    assert (flying(fleet), first.vehicle.charge) == ([], 1)
    assert first.obey(Order.CLEAR, fleet.time)[0]
    fly_until(fleet, lambda: flying(fleet) == ["uav1"], 10)


def test_a_new_agent_does_not_say_that_it_is_ready_before_it_would_start():
    fleet = fleet_of(2, 1, unattended=False)
    list(fleet.frames(1))
    old = fleet.agents["uav2"]
    new = fleet.agents["uav2"] = new_agent(old.mission, "uav2", 0.25, old.heard)
    list(fleet.frames(1))
    assert "still listens" in new.refusal(fleet.time)
    assert new.obey(Order.START, fleet.time) == (False, new.refusal(fleet.time))


@pytest.mark.parametrize("word", [Order.START, Order.CLEAR])
@pytest.mark.parametrize("refused", [False, True])
def test_a_drone_that_missed_or_refused_the_start_waits_for_the_operator(refused, word):
    fleet = fleet_of(2, 2, unattended=False)
    missed = fleet._unstarted.pop()
    list(fleet.frames(1))
    if refused:
        assert not missed.obey(Order.START, fleet.time)[0]
    list(fleet.frames(30))
    assert (flying(fleet), missed.duty) == (["uav1"], "off")
    assert missed.obey(word, fleet.time)[0]
    fly_until(fleet, lambda: len(flying(fleet)) == 2, 20)


def test_an_agent_that_reboots_rejoins_uncleared():
    fleet = fleet_of(3, 1, unattended=False)
    list(fleet.frames(20))
    rebooted = fleet.agents["uav2"] = new_agent(
        fleet.agents["uav2"].mission, "uav2", 0.25, fleet.agents["uav2"].heard
    )
    assert not rebooted.obey(Order.START, fleet.time)[0]
    list(fleet.frames(5))
    assert rebooted.duty == "uncleared"
    assert not rebooted.obey(Order.START, fleet.time)[0]
    rebooted.obey(Order.CLEAR, fleet.time)
    fly_until(fleet, lambda: rebooted.duty == "spare", 2)


@pytest.mark.parametrize("order", [Order.HOLD, Order.HOME, Order.LAND])
def test_after_an_order_to_the_fleet_no_spare_launches_even_one_that_missed_it(order):
    fleet = fleet_of(4, 2, simulation={"battery": {"endurance": 150, "turnaround": 5}})
    list(fleet.frames(12))
    for name in ("uav1", "uav2", "uav3"):
        fleet.agents[name].obey(order, fleet.time)
    assert all(frame.poses[2:, 2].max() == 0 for frame in fleet.frames(170))
    assert flying(fleet) == []
    for agent in fleet.agents.values():
        assert agent.obey(Order.START, fleet.time)[0]
    list(fleet.frames(12))
    assert len(flying(fleet)) == 2


def test_nobody_flies_over_a_drone_that_someone_may_be_at():
    class Visitor:
        def command(self, view):
            return (22 - view.pose.x) / 2, (10 - view.pose.y) / 2, 0, 0

    site = watch(2, 2, False, {"events": [{"time": 9, "order": "land", "name": "uav2"}]})
    site["agents"][0]["pose"] = [60, 10, 0, 0]
    flight = simulate(load_scenario(site), 70, law=Visitor)
    visitor, host = flight.poses[-1]
    assert host[2] == 0
    assert math.dist(visitor[:2], host[:2]) > 10


def report(duty, left=math.inf, relieves=NOBODY):
    return Report(duty, False, relieves, 1.0, left, 600.0, 0.0)


def test_the_first_reliefs_come_early_enough_to_spread_the_later_ones():
    rota = Rota({i: report(Duty.WORKING, 600 + i) for i in range(3)}, aloft=3, fleet=4)
    assert rota.handovers() == [(602 - 360, 0), (602 - 180, 1), (602, 2)]


def test_of_two_spares_that_answer_one_call_the_one_in_the_air_keeps_it():
    answers = {1: report(Duty.CALLED, relieves=0), 2: report(Duty.RELIEVING, relieves=0)}
    rota = Rota({0: report(Duty.WORKING, 30), **answers, 3: report(Duty.SPARE)}, 1, 4)
    assert (rota.is_surplus(1), rota.is_surplus(2)) == (True, False)
    assert rota.call_for(3, lambda drone: 60) is None


def test_the_drain_is_learned_from_whole_percents():
    mission = load_scenario(watch(1, 1)).mission
    endurance = Endurance(mission, 0)
    for time in np.arange(0, 300, 0.5):
        endurance.observe(round(1 - time / 900, 2), True, time)
    assert endurance.time_left(mission.drones[0].pose) == pytest.approx(675 - 300, abs=12)


def test_a_damaged_report_is_ignored():
    sound = report(Duty.WORKING, 30.0, 2)
    assert decode(encode(sound), 3) == sound
    assert decode(encode(sound), 2) is decode(b"\xff" * 22, 3) is decode(b"", 3) is None


def test_without_relief_a_simulated_battery_sends_the_drone_home_at_its_reserve():
    site = watch(1, 1, simulation={"battery": {"endurance": 200}})
    del site["relief"]
    site = load_scenario(site)
    fleet = Fleet(site.mission, site.simulation)
    fly_until(fleet, lambda: fleet.agents["uav1"].phase is Phase.HOMING)
    assert fleet.time == pytest.approx(150, abs=1)


def test_more_aloft_than_there_are_is_refused():
    with pytest.raises(ScenarioError, match=r"relief\.aloft: must be from 1 to the 2 agents"):
        load_scenario(watch(2, 3))


def test_a_handover_starts_no_search_for_small_gains(monkeypatch):
    fleet, weighed = fleet_of(4, 2), []
    fly_until(fleet, lambda: any(agent.duty == "relieving" for agent in fleet.agents.values()))
    fly_until(fleet, lambda: any(agent.duty == "leaving" for agent in fleet.agents.values()))
    monkeypatch.setattr(relocation, "weigh", lambda *given: weighed.append(given) or ())
    list(fleet.frames(20))
    assert not weighed


def test_a_clearance_takes_back_a_landed_drone_once_its_autopilot_has_restarted():
    """A battery that is pulled before the bridge has seen the disarming counts as a take-over."""
    fleet = fleet_of(2, 1, unattended=False)
    first = fleet.agents["uav1"]
    fly_until(fleet, lambda: first.duty == "uncleared")
    first.hear_vehicle(replace(first.vehicle, taken_over=True), fleet.time)
    accepted, why = first.obey(Order.CLEAR, fleet.time)
    assert not accepted
    assert "restart its autopilot" in why
    list(fleet.frames(25))  # its vehicle is ready again
    assert first.phase is Phase.MANUAL
    assert first.obey(Order.CLEAR, fleet.time)[0]
    fly_until(fleet, lambda: first.phase is Phase.COVERING)
