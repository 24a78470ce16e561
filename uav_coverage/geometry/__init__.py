"""Points, poses and polygons, which every other package builds on."""
