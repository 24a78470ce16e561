"""Which processes to start, their isolation and their supervision."""

from uav_coverage import requirements

if _problem := requirements.unmet():  # this is the first that a launch file imports
    raise ImportError(_problem)
