"""Which law flies: the one that the scenario names, or another that the user chooses."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from uav_coverage.fleet.mission import Control, Gains
from uav_coverage.laws.catalogue import BUILT_IN, law_names
from uav_coverage.laws.custom.loading import file_and_class, load_class
from uav_coverage.laws.interface import LawError
from uav_coverage.scenario.errors import ScenarioError, suggest
from uav_coverage.scenario.model import Scenario
from uav_coverage.scenario.patrol import read_patrol

UNFILTERED = "paper"  # the one law that may do without the safety filter


def read_control(keys: dict[str, Any]) -> Control:
    law = keys.get("law", Control.law)
    if ".py" in law or "/" in law:
        cause = "cannot be a path, since opening a scenario runs no code; pass it with --law"
        raise ScenarioError(cause, "control.law")
    filtered = keys.get("filter", law != UNFILTERED)
    if not filtered and law != UNFILTERED:
        raise ScenarioError(f"only law: paper can do without it, not {law}", "control.filter")
    more = {"gains": Gains(**keys.get("gains", {})), "filter": filtered}
    return Control(**keys | more, source=_source(law, "control.law"))


def with_law(scenario: Scenario, law: str | type | None, key: str = "law") -> Scenario:
    """Return the scenario under another law. This never takes the filter away, and runs no code."""
    if not law:
        return scenario
    source: str | type | None = law
    if not isinstance(law, str):
        name = getattr(law, "__name__", type(law).__name__)
    else:
        with law_errors(key):
            in_file = file_and_class(law)
        if in_file:
            name, source = f"{in_file[0].name}:{in_file[1]}", f"{in_file[0]}:{in_file[1]}"
        else:
            name, source = law, _source(law, key)
    filtered = scenario.mission.control.filter or law != UNFILTERED
    return _with(scenario, law=name, source=source, filter=filtered)


def with_law_loaded(scenario: Scenario) -> Scenario:
    """Import a user's law, once for the whole fleet."""
    if not (source := scenario.mission.control.source):
        return scenario
    with law_errors("law"):
        return _with(scenario, source=load_class(source))


@contextmanager
def law_errors(key: str) -> Iterator[None]:
    try:
        yield
    except LawError as error:
        raise ScenarioError(str(error), key) from None


def _source(name: str, key: str) -> str | None:
    if name in BUILT_IN:
        return None
    if name not in (names := law_names()):
        raise ScenarioError(f"no law is called {name!r}; {suggest(name, names)}", key)
    return name


def _with(scenario: Scenario, **changes: Any) -> Scenario:
    control = replace(scenario.mission.control, **changes)
    patrol = scenario.mission.patrol or read_patrol(None, control.law, ())
    return replace(
        scenario,
        mission=replace(scenario.mission, control=control, patrol=patrol),
        has_limits=scenario.has_limits or control.filter,
        written_control=scenario.written_control or scenario.mission.control,
    )
