import os

# Before rclpy loads, and for every process that a test starts: check the type of each message
# field, and keep DDS on this computer.
os.environ["ROS_PYTHON_CHECK_FIELDS"] = "1"
os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
os.environ.pop("ROS_STATIC_PEERS", None)
os.environ.pop("ROS_DISCOVERY_SERVER", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
