"""The pre-flight check of `uav-coverage check`, on the news that is fresh."""

from uav_coverage.fleet.lifecycle import FLYING
from uav_coverage.px4.checklist import Finding, Verdict, findings
from uav_coverage.scenario.model import Scenario
from uav_coverage.web.news import News

UNREADABLE = Finding("link", Verdict.FAIL, "its bridge's report cannot be read")


def preflight(scenario: Scenario, news: News, now: float) -> dict[str, list[Finding]]:
    """Judge every drone that is not known to be in flight."""
    agents = {n: drone.status for n, drone in news.drones.items() if drone.speaks(now)}
    vehicles = {n: values for n, d in news.drones.items() if (values := d.fresh_vehicle(now))}
    fleet = dict.fromkeys(news.drones, scenario.fingerprint)
    level = not scenario.origin or scenario.origin.altitude is None
    verdicts = {}
    for name, drone in news.drones.items():
        if name in agents and drone.phase in FLYING:
            continue
        try:
            found = findings(name, vehicles, agents, fleet, level)
        except (KeyError, ValueError):
            found = [UNREADABLE]
        if drone.located(now) and "link" not in drone.vehicle:  # its vehicle is not a PX4
            found = [finding for finding in found if finding.item != "link"]
        verdicts[name] = found
    return verdicts
