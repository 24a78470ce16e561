"""The `uav-coverage` command line."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from uav_coverage import __version__, requirements
from uav_coverage.commands import init_options
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.stopping import INTERRUPTED
from uav_coverage.web.address import DEFAULT_PORT

BAD_INPUT = 2
LAW = "a law's name, or FILE.py:Class"
ADDRESS = "[HOST:]PORT"
WEB = f"default: {DEFAULT_PORT}, on this computer only; port 0 is any free one"
OPERATIONS = {
    "check": "the pre-flight check of a live PX4 fleet",
    "start": "take off and cover, or resume",
    "hold": "stop where they are",
    "land": "land where they are",
    "home": "fly back to the pads, and land there",
    "clear": "let a landed drone be a spare again, once nobody is at it",
}


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(
        prog="uav-coverage", description="Spread a fleet of camera drones over an area."
    )
    root.add_argument("--version", action="version", version=__version__)
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, handler: str, text: str, scenario: bool = True
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text)
        sub.set_defaults(handler=handler)
        if scenario:
            sub.add_argument("scenario", help="a scenario file, or the name of a bundled one")
        return sub

    evaluate = command(
        "evaluate", "evaluate.evaluate", "H, cells and gradient at the starting poses"
    )
    evaluate.add_argument("--json", action="store_true", help="print JSON")
    simulate = command("simulate", "fly.simulate", "fly the whole fleet offline, with no ROS")
    run = command(
        "run", "fly.run", "fly the ROS graph on this computer, one process for each agent"
    )
    compare = command("compare", "fly.compare", "simulate scenarios and plot them together", False)
    compare.add_argument("scenarios", nargs="*", help="default: the paper's Cases I to III")
    for sub in (simulate, run, compare):
        sub.add_argument("--duration", type=float, metavar="S", help="default: the scenario's")
        sub.add_argument("--out", type=Path, metavar="DIR", help="default: a new folder in runs/")
    for sub in (simulate, run):
        sub.add_argument("--law", help=f"{LAW}; default: the scenario's")
        sub.add_argument("--record", action="store_true", help="also write an MCAP rosbag")
    compare.add_argument("--law", nargs="+", action="extend", help=f"each is {LAW}")
    run.add_argument("--vehicle", choices=("kinematic", "px4"), default="kinematic")
    run.add_argument("--start", action="store_true", help="start PX4 vehicles once all are ready")
    run.add_argument("--px4-dir", metavar="DIR", help="also start PX4 SITL, from the build in DIR")
    run.add_argument("--web", metavar=ADDRESS, default="", help="also serve the live map there")

    watch = command("watch", "watch.watch", "serve the live map of a fleet, to see and command it")
    watch.add_argument("--web", metavar=ADDRESS, default=str(DEFAULT_PORT), help=WEB)
    watch.add_argument("--sim-time", action="store_true", help="follow /clock, as for Gazebo")

    init = command("init", "init.init", "write a ready scenario for a real site", False)
    init_options.add_to(init)

    for name, text in OPERATIONS.items():
        handler = "operate.check" if name == "check" else "operate.give_order"
        sub = command(name, handler, text, False)
        sub.add_argument("scenario", nargs="?", help="default: the drones found on the ROS graph")
        sub.add_argument(
            "--name",
            action="append",
            required=name == "clear",
            help="only this drone; may be repeated",
        )
        sub.add_argument("--timeout", type=float, default=8.0, metavar="S", help="default: 8")

    spots = command("hot-spots", "hot_spots.hot_spots", "list or edit a fleet's hot spots", False)
    for option, text in (("--add", "add one at"), ("--remove", "remove the one at or near")):
        spots.add_argument(
            option,
            nargs=2,
            type=float,
            action="append",
            default=[],
            metavar=("X", "Y"),
            help=f"{text} this point, in metres east and north",
        )
    spots.add_argument("--clear", action="store_true", help="remove all")
    spots.add_argument("--timeout", type=float, default=8.0, metavar="S", help="default: 8")
    return root


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are small; threads only spin
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    module, function = arguments.handler.split(".")
    try:
        if problem := requirements.unmet():
            raise ScenarioError(problem)
        handler = getattr(importlib.import_module(f"uav_coverage.commands.{module}"), function)
        return int(handler(arguments))
    except ScenarioError as error:
        print(f"uav-coverage: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # whoever read the output has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        print(f"uav-coverage: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
