"""Which nodes a scenario needs. The launch files and `run` both start this list."""

from dataclasses import dataclass
from typing import Literal

from uav_coverage.scenario.model import Scenario
from uav_coverage.topics import FLEET

Vehicle = Literal["kinematic", "px4"]


@dataclass(frozen=True)
class NodeSpec:
    kind: str
    namespace: str
    parameters: dict[str, str | bool | int]

    @property
    def label(self) -> str:
        return f"/{self.namespace}/{self.kind}"


def node(
    scenario: Scenario, kind: str, namespace: str = FLEET, **more: str | bool | int
) -> NodeSpec:
    assert scenario.path, "nodes are given the scenario by its path"
    return NodeSpec(kind, namespace, {"scenario": str(scenario.path.resolve()), **more})


def simulated_fleet(scenario: Scenario, vehicle: Vehicle) -> list[NodeSpec]:
    """Return every node of a fleet that is simulated on this computer."""
    nodes = [node(scenario, "monitor"), node(scenario, "simulator")]
    for name in scenario.mission.names:
        nodes.append(node(scenario, "agent", name, name=name, autostart=True, simulate_link=True))
    return nodes
