"""`uav-coverage watch`: serve the live map of a fleet that is already there."""

from argparse import Namespace

from uav_coverage.commands.fly import require_ros
from uav_coverage.scenario.load import load_scenario
from uav_coverage.stopping import Stop
from uav_coverage.web.address import listen


def watch(arguments: Namespace) -> int:
    scenario = load_scenario(arguments.scenario)
    require_ros()

    from uav_coverage.launcher.watcher import watch_fleet

    with listen(arguments.web, "--web") as listener:
        watch_fleet(scenario, listener, arguments.sim_time, Stop())
    return 0
