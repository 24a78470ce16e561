"""Rasters saved by other programs: where their cells lie, and the values in a window of them."""
