"""How large users' files may be. Each limit is far above real use, and is met with a refusal."""

MOST_BYTES = 32_000_000  # of a file, and of all that is unpacked from an archive
MOST_NESTING = 64
MOST_VERTICES = 200_000  # in what is used of one file, or in one inline ring
MOST_SHAPES = 100_000  # in one file, used or not
MOST_VALUES = 2_000_000  # in a scenario, with its aliases written out
MOST_CELLS = 4_000_000  # in what is read of a grid
MOST_ZONES = 10_000
MOST_AGENTS = 10_000
MOST_STEPS = 10_000_000
LARGEST = 1e8  # m; a coordinate or a length beyond this is on no map of the Earth
FARTHEST = 1e6  # m from the origin, for anything given in degrees
NEAR = 1000.0  # m beyond the fence, within which a file's no-fly zones are kept
FAR_OFF = 20_000.0  # m; things further apart than this are not of one site
