"""`uav-coverage evaluate`."""

import json
import sys
from argparse import Namespace

from uav_coverage import api
from uav_coverage.report.headlines import plain


def evaluate(arguments: Namespace) -> int:
    scenario = api.load_scenario(arguments.scenario)
    for note in scenario.notes:
        print(f"warning: {note}", file=sys.stderr)
    result = api.evaluate(scenario)
    common = sum(area.area for _, area in result.common_regions)
    if arguments.json:
        keys = ("name", "cell_area", "gradient", "quality", "neighbours")
        document = {
            "objective": result.objective,
            "covered_fraction": result.covered_fraction,
            "region_area": result.region_area,
            "common_area": float(common),
            "agents": [{key: getattr(agent, key) for key in keys} for agent in result.agents],
        }
        print(json.dumps(document, indent=2))
        return 0
    print(f"Objective H     {plain(result.objective, 7)}")
    print(f"Covered         {result.covered_fraction:.2%} of {plain(result.region_area, 7)} m²")
    print(f"Common regions  {plain(common)} m²\n")
    width = max(len("agent"), *(len(agent.name) for agent in result.agents))
    columns = ("quality", "cell, m²", "dH/dx", "dH/dy", "dH/dz", "dH/dyaw")
    print("agent".ljust(width), *(column.rjust(12) for column in columns))
    for agent in result.agents:
        values = (agent.quality, agent.cell_area, *agent.gradient)
        print(agent.name.ljust(width), *(f"{value + 0.0:12.5g}" for value in values))
    return 0
