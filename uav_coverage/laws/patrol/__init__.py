"""`law: patrol`: keep moving, so that all the ground is seen again and again, or once."""
