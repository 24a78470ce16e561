"""What one drone knows: the mission, what it has heard of the others, and the hot spots."""
