"""`uav-coverage check`, `start`, `hold`, `land`, `home` and `clear`: the operator's commands."""

from argparse import Namespace
from collections import Counter

from uav_coverage.commands.fly import require_ros
from uav_coverage.fleet.lifecycle import FLEET_ORDERS, Order
from uav_coverage.px4.checklist import Verdict, findings
from uav_coverage.scenario.checks import is_topic_name
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.load import load_scenario
from uav_coverage.scenario.model import Scenario

require_ros()

from uav_coverage.launcher.isolation import ros_context  # noqa: E402
from uav_coverage.ros import survey  # noqa: E402
from uav_coverage.ros.orders import Dispatcher  # noqa: E402


def give_order(arguments: Namespace) -> int:
    scenario, order = _scenario(arguments), Order(arguments.command)
    if order not in FLEET_ORDERS and not arguments.name:
        raise ScenarioError(f"is required: {order.value} is for one drone at a time", "--name")
    names = arguments.name or (scenario.mission.names if scenario else ())
    with ros_context() as context:
        dispatcher = Dispatcher("operator", names, context, [order])
        reply = dispatcher.give(order, arguments.timeout)
        dispatcher.close()
    print(reply.message)
    return 0 if reply.success else 1


def check(arguments: Namespace) -> int:
    scenario = _scenario(arguments)
    with ros_context() as context:
        names = scenario.mission.names if scenario else survey.discover(context, arguments.timeout)
        if not names:
            print(survey.nobody_found(context))
            return 1
        vehicles, agents = survey.survey(context, names, arguments.timeout)
    carried = Counter(values.get("scenario", "") for values in agents.values())
    expected = (
        scenario.fingerprint if scenario else max(carried, key=carried.__getitem__, default="")
    )
    level = bool(scenario and (not scenario.origin or scenario.origin.altitude is None))
    failed = []
    for name in arguments.name or names:
        found = findings(name, vehicles, agents, dict.fromkeys([*names, name], expected), level)
        print(name, *(f"  {f.verdict.value:<5}{f.item:<14}{f.text}" for f in found), sep="\n")
        if any(finding.verdict is Verdict.FAIL for finding in found):
            failed.append(name)
    print(f"Not ready: {', '.join(failed)}" if failed else "Ready to start.")
    return 1 if failed else 0


def _scenario(arguments: Namespace) -> Scenario | None:
    scenario = load_scenario(arguments.scenario) if arguments.scenario else None
    for name in arguments.name or ():
        if scenario:
            scenario.index_of(name)
        if not is_topic_name(name):
            raise ScenarioError(f"{name!r} cannot be a drone's name", "--name")
    return scenario
