import itertools

import numpy as np
import pytest

from support.scenarios import scenario
from uav_coverage.fleet.hot_spot_ledger import MOST_HOT_SPOTS, MOST_REMOVALS
from uav_coverage.fleet.hot_spots import HotSpots

MISSION = scenario().mission
SPOT, BESIDE = 100 + 100j, 103 + 100j


def holding(*points):
    spots = HotSpots(MISSION)
    spots.add(points, 1.0)
    return spots


def test_a_removal_takes_the_nearest_spot_and_its_importance():
    spots = holding(SPOT, 20 + 20j)
    assert spots.ground.density.at(np.array([SPOT]))[0] == pytest.approx(6, abs=1e-3)
    assert not spots.remove([SPOT + 1.01 * spots.sigma], 2.0)
    assert spots.remove([SPOT + 0.99 * spots.sigma], 3.0)
    assert spots.points == (20 + 20j,)
    assert spots.ground.density.at(np.array([SPOT]))[0] == pytest.approx(1, abs=1e-3)


def test_the_far_side_of_a_partition_cannot_bring_a_spot_back():
    near, far = holding(SPOT), holding(SPOT)
    near.remove([SPOT], 2.0)
    far.add([20 + 20j], 3.0)
    near.merge(far.ledger.entries)
    far.merge(near.ledger.entries)
    assert near.points == far.points == (20 + 20j,)


@pytest.mark.parametrize("stamp", [0.0, 3.0])
def test_a_removed_place_can_be_marked_again(stamp):
    spots, other = holding(SPOT), holding(SPOT)
    spots.remove([SPOT], 2.0)
    other.merge(spots.ledger.entries)
    assert spots.add([SPOT], stamp)
    assert other.merge(spots.ledger.entries)
    assert other.points == (SPOT,)


def test_requests_that_arrive_after_their_effect_change_nothing():
    first = holding(SPOT, BESIDE)
    first.remove([SPOT + 1], 2.0)
    steps = [
        lambda spots: spots.add([SPOT], 1.0),
        lambda spots: spots.remove([SPOT + 1], 2.0),
    ]
    for order in itertools.permutations(steps):
        late = HotSpots(MISSION)
        late.merge(first.ledger.entries)
        assert [step(late) for step in order] == [False, False]
        assert late.points == (BESIDE,)


def test_copies_agree_whatever_they_did_apart():
    random = np.random.default_rng(0)
    copies, places = [holding() for _ in range(4)], [20 + 20j, SPOT, 180 + 20j]
    for stamp in range(1, 300):
        one, other = random.choice(copies, 2)
        random.choice([one.add, one.remove])([complex(random.choice(places))], float(stamp))
        if random.random() < 0.2:
            one.merge(other.ledger.entries)
    for one, other in itertools.permutations(copies, 2):
        one.merge(other.ledger.entries)
    assert all(copy.ledger.entries == copies[0].ledger.entries for copy in copies)


def test_the_ledger_is_bounded_and_a_removal_makes_room():
    spots = holding(*(complex(k, 50) for k in range(1, 100)))
    assert len(spots.points) == MOST_HOT_SPOTS
    assert "64 hot spots already" in spots.refusal(SPOT)
    spots.remove(spots.points, 2.0)
    assert spots.ground is MISSION.ground
    for k in range(600):
        assert spots.add([SPOT + k / 100], 3.0 + k)
        assert spots.remove([SPOT + k / 100], 3.5 + k)
    assert len(spots.ledger.entries) == MOST_REMOVALS
