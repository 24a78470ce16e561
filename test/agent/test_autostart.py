import pytest

from support.scenarios import scenario
from uav_coverage.agent.agent import Agent
from uav_coverage.agent.autostart import Autostart
from uav_coverage.fleet.lifecycle import Phase
from uav_coverage.fleet.peers import Beacon, Signal


@pytest.mark.parametrize(
    ("other", "earliest", "start"),
    [
        (Signal.GROUNDED, 0, 1.5),  # the whole fleet is heard
        (Signal.COVERING, 0, 1.2),  # it joins a fleet that flies
        (Signal.COVERING, 4, 4),  # discovery may still be under way
        (None, 4, 13),  # the other never comes
    ],
)
def test_a_simulated_drone_starts_once_it_has_had_time_to_hear_the_others(other, earliest, start):
    mission = scenario((20, 20, 0, 0), (60, 20, 0, 0)).mission
    agent, (own, second) = Agent(mission, "uav1", 0.1), mission.drones
    autostart, now = Autostart(agent, 2, earliest), -0.1
    while agent.phase is Phase.WAITING and (now := now + 0.1) < 20:
        agent.locate(own.pose, now)
        if other:
            agent.heard.hear_beacon(Beacon("uav2", other, second.pose), now)
        autostart.update(now)
    assert now == pytest.approx(start, abs=0.11)
