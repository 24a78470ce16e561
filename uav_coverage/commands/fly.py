"""`uav-coverage simulate`, `compare` and `run`."""

import importlib.util
import sys
from argparse import Namespace
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from uav_coverage import api
from uav_coverage.progress import progress_bar, show_progress
from uav_coverage.px4.sitl import find_build
from uav_coverage.report.flight import Flight
from uav_coverage.report.headlines import headlines, plain
from uav_coverage.report.outputs import REPORT, default_folder
from uav_coverage.scenario.bundled import bundled_scenarios
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.flyable import cautions, check_start, checked_duration, too_few
from uav_coverage.scenario.law_choice import with_law, with_law_loaded
from uav_coverage.scenario.model import Scenario
from uav_coverage.stopping import INTERRUPTED, Stop
from uav_coverage.web.address import listen

PAPER_CASES = ("paper_case1", "paper_case2", "paper_case3")


def simulate(arguments: Namespace) -> int:
    scenario, duration = _prepare(arguments.scenario, arguments.duration, arguments.law)
    stop, out = Stop(), arguments.out or default_folder(arguments.scenario)
    _print_results(_simulate(scenario, duration, stop, out, arguments.record))
    return INTERRUPTED if stop.requested else 0


def compare(arguments: Namespace) -> int:
    from uav_coverage.report.page import comparison_page  # Matplotlib is slow to import

    # `--law` takes several, so a scenario that follows it arrives among them.
    given = arguments.law or []
    laws = [w for w in given if not w.endswith((".yaml", ".yml")) and w not in bundled_scenarios()]
    sources = [*arguments.scenarios, *(word for word in given if word not in laws)]
    runs = []
    for source, law in product(sources or PAPER_CASES, laws or [None]):
        scenario, duration = _prepare(source, arguments.duration, law)
        title = f"{scenario.mission.control.law} on {scenario.title}" if law else scenario.title
        runs.append((replace(with_law_loaded(scenario), title=title), duration))
    stop, out = Stop(), arguments.out or default_folder("comparison")
    out.mkdir(parents=True, exist_ok=True)
    flights = [_simulate(scenario, duration, stop, None, False) for scenario, duration in runs]
    if stop.requested:
        return INTERRUPTED
    page, draft = out / "comparison.html", out / ".comparison.html"
    draft.write_text(comparison_page(flights), encoding="utf-8")
    draft.replace(page)
    for flight in flights:
        summary = flight.summary
        print(
            f"{flight.scenario.title}: H {plain(summary['objective'])} "
            f"({plain(summary['planned_objective'])} on the footprints it plans with), "
            f"{summary['covered_fraction']:.1%} covered"
        )
    print(f"Report: {page.resolve()}")
    return 0


def run(arguments: Namespace) -> int:
    scenario, duration = _prepare(arguments.scenario, arguments.duration, arguments.law)
    with_law_loaded(scenario)  # a fault in the file is told once, and before anything starts
    if arguments.px4_dir and arguments.vehicle != "px4":
        raise ScenarioError("goes with --vehicle px4", "--px4-dir")
    build = find_build(arguments.px4_dir, "--px4-dir") if arguments.px4_dir else None
    if arguments.web:
        listen(arguments.web, "--web").close()  # likewise a port that is taken
    require_ros()
    stop, out = Stop(), arguments.out or default_folder(arguments.scenario)

    from uav_coverage.launcher.runner import run_fleet
    from uav_coverage.launcher.supervisor import Run

    def conclude(flight: Flight | None, faults: list[str]) -> int:
        if flight:
            _print_results(flight)
        else:
            print("No pose was heard, so there is nothing to report.", file=sys.stderr)
        if faults:
            print(f"uav-coverage: {'; '.join(faults)}", file=sys.stderr)
        return 1 if faults else INTERRUPTED if stop.requested else 0

    options = arguments.vehicle, arguments.start, arguments.record, build
    return run_fleet(Run(scenario, duration, out, *options, web=arguments.web), stop, conclude)


def require_ros() -> None:
    if not importlib.util.find_spec("rclpy"):
        raise ScenarioError(
            "this command needs ROS 2. Source an installation, or install this package with its "
            "extra: pip install '.[ros]'. `uav-coverage simulate` needs neither"
        )


def _prepare(source: str, duration: float | None, law: str | None) -> tuple[Scenario, float]:
    scenario = with_law(api.load_scenario(source), law, "--law")
    check_start(scenario)
    duration = checked_duration(scenario, duration)
    for caution in (*scenario.notes, *cautions(scenario), *too_few(scenario)):
        print(f"warning: {caution}", file=sys.stderr)
    return scenario, duration


def _simulate(
    scenario: Scenario, duration: float, stop: Stop, out: Path | None, bag: bool
) -> Flight:
    bars: list[Any] = []  # made at the first step, so that a refusal is all that is printed

    def on_step(time: float) -> bool:
        if not bars:
            bars.append(progress_bar(duration))
        show_progress(bars[0], time)
        return stop.requested

    try:
        return api.simulate(scenario, duration, out=out, record=bag, on_step=on_step)
    finally:
        for bar in bars:
            bar.close()


def _print_results(flight: Flight) -> None:
    for label, value in headlines(flight.summary).items():
        print(f"{label:<18}{value}")
    if flight.out:
        print(f"{'Report':<18}{(flight.out / REPORT).resolve()}")
