"""What each agent sees of its neighbours, measured for any number of agents in one batch."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from uav_coverage.geometry.types import Pose
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.sensors import Sensors


class Neighbourhood(NamedTuple):
    """An agent and then its neighbours, by their index in the scenario."""

    agents: list[int]
    poses: list[float]  # x, y, z and yaw of each in turn


class Slope(NamedTuple):
    """What an agent learns from its neighbourhood."""

    gradient: list[float]
    value: float


def neighbourhood(
    sensors: Sensors, own: int, pose: Pose, others: Iterable[tuple[int, Pose]]
) -> Neighbourhood:
    """Return the agent with those of `others` whose footprints could touch its own."""
    reach = sensors.reach
    x, y, z, _ = pose
    own_reach = reach[own] * z
    agents, poses = [own], list(pose)
    for index, other in others:
        span = own_reach + reach[index] * other[2]
        if (other[0] - x) ** 2 + (other[1] - y) ** 2 < span * span:
            agents.append(index)
            poses += other
    return Neighbourhood(agents, poses)


def slopes(ground: Ground, sensors: Sensors, views: Sequence[Neighbourhood]) -> list[Slope]:
    if not views:
        return []
    sizes = np.array([len(view.agents) for view in views])
    agents = np.array([agent for view in views for agent in view.agents])
    poses = np.array([value for view in views for value in view.poses], dtype=float).reshape(-1, 4)
    own = sizes.cumsum() - sizes
    measured = measure(ground, sensors, agents, poses, np.arange(len(views)).repeat(sizes), own)
    return list(map(Slope, measured.gradient[own].tolist(), measured.value[own].tolist()))
