"""How large users' files may be. Each limit is far above real use, and is met with a refusal."""

MOST_BYTES = 32_000_000  # of a file, and of the KML inside a KMZ
MOST_NESTING = 64
MOST_VERTICES = 200_000  # in one file, or in one inline ring
MOST_VALUES = 2_000_000  # in a scenario, with its aliases written out
MOST_CELLS = 4_000_000  # in a grid
MOST_ZONES = 10_000
MOST_AGENTS = 10_000
MOST_STEPS = 10_000_000
LARGEST = 1e8  # m; a coordinate or a length beyond this is on no map of the Earth
FARTHEST = 1e6  # m from the origin, for anything given in degrees
