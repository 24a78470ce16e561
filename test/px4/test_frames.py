import math

import pytest

from uav_coverage.geometry.types import Command
from uav_coverage.px4.frames import GlobalPosition, command_ned, pose_in_map, velocity_in_map
from uav_coverage.scenario.geodesy import Origin


# With a = 6378137 m and e² = 0.00669438, a thousandth of a degree is a (1 - e²) / w³ * pi / 180e3
# to the north and a cos(lat) / w * pi / 180e3 to the east, where w² = 1 - e² sin²(lat).
@pytest.mark.parametrize(
    ("origin", "vehicle", "east", "north"),
    [
        ((45, 8), (45.001, 8), 0, 111.132),
        ((45, 8), (45, 8.001), 78.847, 0),
        ((-30, -70), (-30.001, -70), 0, -110.852),
        ((-30, -70), (-30, -70.001), -96.486, 0),
        ((0, 179.9995), (0, -179.9995), 111.319, 0),
    ],
)
def test_a_global_position_lands_where_the_radii_of_the_earth_say(origin, vehicle, east, north):
    pose = pose_in_map(GlobalPosition(*vehicle, 530, 25, 0, (0, 0, 0)), Origin(*origin))
    assert pose[:3] == pytest.approx((east, north, 25), abs=2e-3)
    latitude, longitude = Origin(*origin).to_degrees(pose.xy)
    assert (latitude[0], longitude[0]) == pytest.approx(vehicle, abs=1e-9)


def test_a_stated_ground_plane_takes_the_height_above_the_sea():
    assert pose_in_map(GlobalPosition(45, 8, 530, 25, 0, (0, 0, 0)), Origin(45, 8, 500)).z == 30


@pytest.mark.parametrize(("heading", "yaw"), [(0, 90), (90, 0), (180, -90), (300, 150)])
def test_heading_is_clockwise_from_north_and_yaw_counter_clockwise_from_east(heading, yaw):
    pose = pose_in_map(GlobalPosition(45, 8, 0, 0, heading, (0, 0, 0)), Origin(45, 8))
    assert math.degrees(pose.yaw) == pytest.approx(yaw)


def test_velocities_swap_axes_and_turn_over():
    assert command_ned(Command(vx=1, vy=2, vz=3, yaw_rate=0.5)) == (2, 1, -3, -0.5)
    assert velocity_in_map(GlobalPosition(0, 0, 0, 0, 0, (2, 1, -3))) == (1, 2, 3)
