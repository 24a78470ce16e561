"""The kinematic vehicle, the radio link and the offline fleet loop."""
