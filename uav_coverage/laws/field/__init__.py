"""`law: field`: each drone finds the pose to hold, and stays there."""
