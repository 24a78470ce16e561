"""Spread a fleet of camera drones over an area so that it is watched as well as possible.

The names in `__all__` are the public Python API. Everything else may change between releases.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from uav_coverage.api import (
        AgentEvaluation,
        Evaluation,
        Flight,
        Neighbour,
        Scenario,
        ScenarioError,
        View,
        evaluate,
        load_scenario,
        simulate,
    )

__version__ = "0.1.0"
__all__ = [
    "AgentEvaluation",
    "Evaluation",
    "Flight",
    "Neighbour",
    "Scenario",
    "ScenarioError",
    "View",
    "evaluate",
    "load_scenario",
    "simulate",
]


def __getattr__(name: str) -> Any:
    # Importing late lets every program catch Ctrl-C before it spends a second on NumPy.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from uav_coverage import requirements

    if problem := requirements.unmet():
        raise ImportError(problem)
    from uav_coverage import api

    return getattr(api, name)
