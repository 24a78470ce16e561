import numpy as np
import pytest

from support.scenarios import scenario
from uav_coverage.geometry.types import Pose
from uav_coverage.objective.ages import AgeMap
from uav_coverage.report.map.age_film import AgeFilm


def test_the_ages_between_two_stills_are_those_of_that_moment():
    ages = AgeMap(scenario().mission.ground, 0.5)
    film, corners = AgeFilm(ages), np.array([-5 - 5j, 5 - 5j, 5 + 5j, -5 + 5j])
    for second in range(101):
        ages.sweep(Pose(50 + second, 100, 1, 0), corners, 1 + 0j, second)
        if second % 50 == 0:
            film.take_still(second)

    def age_at(point):
        place = (point - film.corner) / film.cell
        return film.ages_at(80)[int(place.imag), int(place.real)]

    # The footprint leaves x at x - 44 s, and has not come to 150 by 80 s.
    found = [age_at(point) for point in (60 + 100j, 110 + 100j, 150 + 100j, 110 + 150j)]
    assert found == pytest.approx([64, 14, 80, 80], abs=1.5)
