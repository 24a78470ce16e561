"""The list of laws."""

from uav_coverage.laws.field.law import FieldLaw
from uav_coverage.laws.interface import Law, Onboard
from uav_coverage.laws.paper import PaperLaw

BUILT_IN: dict[str, type[Law]] = {"field": FieldLaw, "paper": PaperLaw}


def build_law(onboard: Onboard) -> Law:
    return BUILT_IN[onboard.mission.control.law](onboard)
