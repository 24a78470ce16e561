"""A run's main figures in words, for the terminal and the top of the report."""

from typing import Any


def plain(value: float, digits: int = 4) -> str:
    """Format to `digits` significant figures, but never with an exponent for a large number."""
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0.0:.{digits}g}"


def headlines(summary: dict[str, Any]) -> dict[str, str]:
    settled, closest = summary["time_to_settle"], summary["closest_approach"]
    lines = {"Objective H": plain(summary["objective"])}
    if summary["planned_objective"] != summary["objective"]:
        lines["H if it were flat" if "plane_altitude" in summary else "H on the disks"] = plain(
            summary["planned_objective"]
        )
    lines["Covered"] = f"{summary['covered_fraction']:.1%}"
    if "mean_age" in summary:
        seen = summary["time_to_see_99"]
        lines |= {
            "Mean age": f"{plain(summary['mean_age'], 3)} s",
            "Longest age": f"{plain(summary['longest_age'], 3)} s",
            "Seen": f"{summary['seen_fraction']:.1%}",
            "Time to see 99%": "not reached" if seen is None else f"{plain(seen, 3)} s",
        }
    elif "sorties" in summary:
        lines["Lowest H"] = plain(summary["lowest_objective"])
        lines["Mean H"] = plain(summary["mean_objective"])
    else:
        lines["Time to settle"] = "not settled" if settled is None else f"{plain(settled, 3)} s"
    if "sorties" in summary:
        charge = summary["lowest_landing_charge"]
        lines["Sorties"] = str(len(summary["sorties"]))
        lines["Lowest landing"] = "none" if charge is None else f"{charge:.0%} charge"
    return lines | {
        "Distance flown": f"{plain(summary['distance_flown'], 3)} m",
        "Closest approach": "none" if closest is None else f"{plain(closest, 3)} m",
        "Highest speed": f"{plain(summary['highest_speed'], 3)} m/s",
        "Violations": str(summary["violation_count"]) if summary["limits_checked"] else "no limits",
    }
