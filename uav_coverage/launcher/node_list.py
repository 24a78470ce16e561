"""Which nodes a scenario needs. The launch files and `run` both start this list."""

from dataclasses import dataclass
from typing import Literal

from uav_coverage.px4.sitl import check_fleet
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
    if scenario.written_control:
        control = scenario.mission.control
        more["law"] = control.source if isinstance(control.source, str) else control.law
    return NodeSpec(kind, namespace, {"scenario": str(scenario.path.resolve()), **more})


def simulated_fleet(scenario: Scenario, vehicle: Vehicle) -> list[NodeSpec]:
    """Return every node of a fleet that is simulated on this computer."""
    nodes, kinematic = [node(scenario, "monitor")], vehicle == "kinematic"
    if kinematic:
        nodes.append(node(scenario, "simulator"))
    else:
        check_fleet(scenario, simulated=True)
    for name in scenario.mission.names:
        if not kinematic:
            nodes.append(node(scenario, "px4_bridge", name, name=name, simulation=True))
        nodes.append(
            node(scenario, "agent", name, name=name, autostart=kinematic, simulate_link=True)
        )
    return nodes


def real_drone(scenario: Scenario, name: str, url: str, system_id: int) -> list[NodeSpec]:
    """Return the nodes of one companion computer."""
    check_fleet(scenario, simulated=False)
    scenario.index_of(name)
    return [
        node(scenario, "px4_bridge", name, name=name, url=url, system_id=system_id),
        node(scenario, "agent", name, name=name),
    ]
