"""One round hill in closed form, and its raster."""

import numpy as np

BASE = 400.0  # m above the sea


def hill(x, y, top=130 + 80j, height=25.0, sigma=30.0):
    return height * np.exp(-0.5 * (np.abs(x + 1j * y - top) / sigma) ** 2)


def hill_keys(folder, **shape):
    """Return the scenario's `terrain`, on cells of 4 m."""
    along = np.arange(-60.0, 300.0, 4.0)
    head = f"ncols {len(along)}\nnrows {len(along)}\nxllcenter -60\nyllcenter -60\ncellsize 4"
    heights = BASE + hill(along, along[:, None], **shape)
    np.savetxt(folder / "hill.asc", heights[::-1], "%.3f", header=head, comments="")
    return {"terrain": {"file": str(folder / "hill.asc"), "units": "metres"}}
