import itertools
import math

import numpy as np
import pytest
import shapely

from uav_coverage.flight.airspace import Airspace

FENCE = shapely.box(0, 0, 100, 100)


def length(start, waypoints):
    return sum(abs(b - a) for a, b in itertools.pairwise([start, *waypoints]))


def test_a_route_takes_the_shortest_way_through_a_maze():
    airspace = Airspace(FENCE, [shapely.box(30, -5, 35, 80), shapely.box(60, 20, 65, 105)], 1.0)
    route = airspace.room_at(10 + 10j).route(10 + 10j, 90 + 90j)
    assert route == pytest.approx([29 + 81j, 36 + 81j, 59 + 19j, 66 + 19j, 90 + 90j])


def test_a_ragged_zone_is_passed_at_little_extra_length():
    angles = np.linspace(0, math.tau, 4000, endpoint=False)
    radii = 20 + 0.4 * (-1) ** (np.arange(4000) // 4)
    zone = shapely.Polygon(np.c_[50 + radii * np.cos(angles), 50 + radii * np.sin(angles)])
    route = Airspace(FENCE, [zone], 0.1).room_at(5 + 50j).route(5 + 50j, 95 + 50j)
    assert not shapely.LineString([(5, 50), *((p.real, p.imag) for p in route)]).intersects(zone)
    assert length(5 + 50j, route) < 103


def test_a_goal_across_a_closed_wall_is_moved_to_this_side():
    room = Airspace(FENCE, [shapely.box(50, -5, 55, 105)], 1.0).room_at(10 + 10j)
    assert room.nearest(np.array([90 + 40j, 20 + 20j])) == pytest.approx([49 + 40j, 20 + 20j])
