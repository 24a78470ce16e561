"""The `simulation` section, from its keys."""

from typing import Any

from uav_coverage.fleet.lifecycle import Order
from uav_coverage.scenario.errors import ScenarioError, suggest
from uav_coverage.sim.settings import Battery, Event, Simulation, TimedOrder


def read_simulation(keys: dict[str, Any], names: list[str]) -> Simulation:
    events, orders = [], []
    for index, event in sorted(enumerate(keys.get("events", ())), key=lambda e: e[1]["time"]):
        key = f"simulation.events[{index}]"
        kind: Any = next((kind for kind in ("fail", "join") if kind in event), "name")
        if kind != "name" and "name" in event:
            raise ScenarioError(f"goes with order; {kind} names its own drone", f"{key}.name")
        if kind in event and event[kind] not in names:
            cause = f"no agent is called {event[kind]!r}; {suggest(event[kind], names[:50])}"
            raise ScenarioError(cause, f"{key}.{kind}")
        if "order" in event:
            orders.append(TimedOrder(event["time"], Order(event["order"]), event.get("name")))
        else:
            events.append(Event(event["time"], kind, event[kind]))
    battery = Battery(**keys["battery"]) if "battery" in keys else None
    read: dict[str, Any] = {"events": tuple(events), "orders": tuple(orders), "battery": battery}
    return Simulation(**keys | read)
