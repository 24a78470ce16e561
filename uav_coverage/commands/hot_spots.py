"""`uav-coverage hot-spots`: list, add and remove a live fleet's hot spots."""

import sys
from argparse import Namespace
from contextlib import closing

from uav_coverage.commands.fly import require_ros
from uav_coverage.fleet.hot_spot_ledger import MOST_HOT_SPOTS
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import LARGEST


def hot_spots(arguments: Namespace) -> int:
    added, removed = _points(arguments.add, "--add"), _points(arguments.remove, "--remove")
    require_ros()

    from uav_coverage.launcher.isolation import ros_context
    from uav_coverage.ros.hot_spot_client import HotSpotClient
    from uav_coverage.ros.survey import nobody_found

    failures = []
    with ros_context() as context, closing(HotSpotClient(context, arguments.timeout)) as client:
        if not client.find_fleet():
            print(nobody_found(context), file=sys.stderr)
            return 1
        if arguments.clear and not client.clear():
            failures.append("no drone confirmed that all hot spots are removed")
        for point in removed:
            if not client.remove(point):
                failures.append(f"no drone removed a hot spot near {_words(point)}")
        for point in added:
            if not client.add(point):
                rule = f"it must be in the region, and at most {MOST_HOT_SPOTS} can be"
                failures.append(f"no drone added a hot spot at {_words(point)}: {rule}")
        for point in client.ledger.points:
            print(_words(point))
    for failure in failures:
        print(f"uav-coverage: {failure}", file=sys.stderr)
    return 1 if failures else 0


def _points(pairs: list[list[float]], option: str) -> list[complex]:
    if not all(abs(value) <= LARGEST for pair in pairs for value in pair):
        raise ScenarioError("must be metres east and north of the origin", option)
    return [complex(*pair) for pair in pairs]


def _words(point: complex) -> str:
    return f"{point.real:.2f} {point.imag:.2f}"
