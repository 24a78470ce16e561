"""How far PX4's altitudes lie above the elevation model's, measured where the drone stands.

The two differ by metres, or by tens of metres if one counts from the ellipsoid.
"""

from uav_coverage.geometry.types import Pose
from uav_coverage.objective.terrain import Terrain
from uav_coverage.px4.frames import GlobalPosition

NEAR_THE_PAD = 10.0  # m; further off, a drone that has flown may have landed on a roof or a tree
LARGEST = 120.0  # m; the sea and the ellipsoid are nowhere further apart


class TerrainOffset:
    def __init__(self, terrain: Terrain, pad: complex) -> None:
        self._terrain, self._pad = terrain, pad
        self._flown = False
        self.metres: float | None = None

    def corrected(self, pose: Pose, position: GlobalPosition, standing: bool) -> Pose:
        """Return the pose with its z on the model's scale, and learn from it if it stands."""
        terrain = self._terrain
        height = position.above_sea - terrain.plane
        if standing and (not self._flown or abs(pose.xy - self._pad) < NEAR_THE_PAD):
            self.metres = height - terrain.height_at(pose.xy)
        elif self.metres is None:  # the bridge has started in flight, and PX4's home is the pad
            self.metres = height - position.above_home - terrain.height_at(self._pad)
        self._flown |= not standing
        return pose._replace(z=height - self.metres)

    @property
    def fault(self) -> str:
        if self.metres is None or abs(self.metres) <= LARGEST:
            return ""
        return (
            f"PX4's altitude is {self.metres:+.0f} m off the terrain, which no datum explains; "
            "check the terrain's place and units"
        )
