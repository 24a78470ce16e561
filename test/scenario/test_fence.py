import pytest

from support.scenarios import box, scenario

PAD = (-100, 100, 0, 0)  # west of the 200 m square, so the default fence ends 30 m north of that


def walled(length, *pads, **more):
    wall = {"polygon": box(-60, 100 - length / 2, -50, 100 + length / 2)}
    return scenario(*(pads or [PAD]), no_fly=[wall], **more)


def reaches_the_region(found):
    room = found.mission.airspace.room_at(found.mission.drones[0].pose.xy)
    return room.area.covers(found.mission.ground.region)


def test_the_default_fence_stays_if_there_is_a_way_round():
    found = walled(60)
    assert found.mission.fence == scenario(PAD).mission.fence
    assert not found.notes


@pytest.mark.parametrize("length", [200, 400, 1000])
def test_the_default_fence_widens_to_leave_a_way_round(length):
    found = walled(length)
    assert reaches_the_region(found)
    assert found.mission.fence.bounds[3] <= min(230 + 500, 100 + 1.5 * length)
    (note,) = found.notes
    assert "of at most 500 m" in note


@pytest.mark.parametrize(
    "more", [{"length": 3000}, {"length": 400, "fence": {"polygon": box(-150, 0, 200, 200)}}]
)
def test_a_region_that_cannot_be_reached_is_said_to_be(more):
    found = walled(**more)
    assert not reaches_the_region(found)
    assert found.mission.fence.bounds[3] < 231
    (note,) = found.notes
    assert note.startswith("the region cannot be reached from the pads")


def test_one_pad_that_is_cut_off_is_counted():
    assert walled(3000, PAD, (50, 50, 0, 0)).notes == (
        "the region cannot be reached from 1 of the pads",
    )


def test_the_share_outside_the_fence_is_given():
    found = scenario(fence={"polygon": box(-10, -10, 150, 210)})
    assert found.notes == ("25% of the region lies outside the fence",)
