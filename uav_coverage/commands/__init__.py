"""What each command of `uav-coverage` does, once its arguments are parsed."""
