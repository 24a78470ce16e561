import pytest

from support.scenarios import agents, box, keys
from uav_coverage import load_scenario
from uav_coverage.agent.agent import Agent
from uav_coverage.fleet.peers import Beacon, PeerTable, Signal
from uav_coverage.geometry.types import Pose
from uav_coverage.laws.field import relocation
from uav_coverage.sim.fleet import Fleet


@pytest.mark.parametrize(("every", "season"), [(1, 45), (2, 90)])
def test_ticks_in_which_a_busy_drone_does_not_think_lengthen_the_season(monkeypatch, every, season):
    site = load_scenario(
        keys(
            region={"polygon": box(0, 0, 300, 200)},
            agents=agents((100, 100, 20, 0), (200, 100, 20, 0)),
            simulation={"step": 0.1, "position_noise": 0.01},  # so that no tick is slept through
        )
    )
    fleet, weighed = Fleet(site.mission, site.simulation), []
    think, weigh = Agent.think, relocation.weigh
    monkeypatch.setattr(Agent, "think", lambda a, now: round(10 * now) % every or think(a, now))
    monkeypatch.setattr(relocation, "weigh", lambda *a: weighed.append(fleet.time) or weigh(*a))
    list(fleet.frames(130))
    assert season - 30 < max(weighed) <= season


def test_a_goal_that_turns_on_the_spot_is_news_to_the_neighbours():
    mission = load_scenario(keys(agents=agents((10, 10, 20, 0), (50, 10, 20, 0)))).mission
    heard, name = PeerTable(mission), mission.names[0]
    heard.hear_beacon(Beacon(name, Signal.COVERING, Pose(10, 10, 20, 3.1)), 0.0)
    for time, yaw in enumerate((3.1, -3.1, -1.5)):  # the second is a small turn, across the wrap
        heard.hear_beacon(Beacon(name, Signal.GOAL, Pose(10, 10, 20, yaw)), time + 0.5)
    assert [(c.time, c.traded) for c in heard.claims_since(0, 1)] == [(2.5, False)]
