import pytest

from support.scenarios import agents, box, keys
from uav_coverage import load_scenario
from uav_coverage.agent.agent import Agent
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
