"""Geometry, control laws and safety. NumPy and Shapely only: no ROS, no files, no clock."""
