"""Flying a PX4 vehicle over MAVLink, and starting simulated ones. No ROS."""
