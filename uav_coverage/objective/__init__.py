"""The paper's objective: footprints, quality, density, cells and Theorem 1."""
