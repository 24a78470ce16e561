"""Area files: outlines saved by other programs."""
