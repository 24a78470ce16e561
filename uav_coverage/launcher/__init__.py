"""Which processes to start, their isolation and their supervision."""
