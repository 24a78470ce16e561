"""Thin nodes that wire topics to the ROS-free objects."""
