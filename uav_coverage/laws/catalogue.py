"""The list of laws."""

from uav_coverage.laws.custom.law import InlineLaw
from uav_coverage.laws.custom.loading import installed, load_class
from uav_coverage.laws.field.law import FieldLaw
from uav_coverage.laws.interface import Law, Onboard
from uav_coverage.laws.lloyd import Lloyd
from uav_coverage.laws.paper import PaperLaw
from uav_coverage.laws.patrol.law import PatrolLaw

#: Each is a `Law`, or a plain class on the public interface.
BUILT_IN: dict[str, type] = {
    "field": FieldLaw,
    "lloyd": Lloyd,
    "paper": PaperLaw,
    "patrol": PatrolLaw,
}


def law_names() -> list[str]:
    return [*BUILT_IN, *sorted(installed().keys() - BUILT_IN.keys())]


def build_law(onboard: Onboard) -> Law:
    control = onboard.mission.control
    kind = load_class(control.source) if control.source else BUILT_IN[control.law]
    return kind(onboard) if issubclass(kind, Law) else InlineLaw(onboard, kind)
