"""What the page is told, from news at known times."""

import base64
import io

import pytest
from PIL import Image

from support.scenarios import scenario
from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.fleet.peers import Beacon, Signal
from uav_coverage.geometry.types import Pose
from uav_coverage.report.map import rasters
from uav_coverage.web.news import News
from uav_coverage.web.picture import MOST_SCORES, TRAIL_POINTS, Picture

SITE = scenario((50, 50, 0, 0), (150, 50, 0, 0))


@pytest.fixture
def news():
    return News(SITE)


@pytest.fixture
def picture(news):
    return Picture(SITE, news, HotSpots(SITE.mission))


def hear(news, name, now, phase="covering", x=50.0, says="ok"):
    drone = news.drones[name]
    drone.pose, drone.pose_at = Pose(x, 50, 10, 0), now
    covering = str(phase == "covering").lower()
    drone.status = {"phase": phase, "covering": covering, "hears": "uav1,uav2"}
    news.hear_diagnostic(f"{name}: agent", says, now)


def alarms(picture, now):
    return [drone["alarm"] for drone in picture.parts(now)["drones"]]


def test_a_dead_agent_is_marked_within_3_s_though_its_vehicle_still_reports(news, picture):
    hear(news, "uav1", 0.0)
    assert alarms(picture, 2.1) == [None, "not heard"]  # one lost beacon is not silence
    news.drones["uav1"].pose_at = 2.5
    assert alarms(picture, 2.6)[0] == "silent for 3 s"
    assert alarms(picture, 200)[0] == "silent for 3 min"


def test_a_stale_pose_is_marked_and_counts_for_nothing(news, picture):
    hear(news, "uav1", 0.0)
    hear(news, "uav2", 0.0, x=150)
    assert picture.parts(0.0)["score"]["objective"] == "800"  # two 20 m squares at quality 1
    hear(news, "uav2", 5.0, x=150)
    news.hear_beacon(Beacon("uav1", Signal.GOAL, Pose(120, 90, 10, 0)), 5.0)
    parts = picture.parts(5.0)
    assert (parts["score"]["objective"], parts["score"]["covered"]) == ("400", "1.0%")
    first = parts["drones"][0]
    assert (first["alarm"], first["idle"]) == ("no position for 5 s", True)
    assert first["goal"] == [20, -10]  # from the middle of the region


def test_a_silence_is_repeated_only_if_the_ground_hears_that_drone(news):
    hear(news, "uav1", 0.0, says="silent: uav2; blocked")
    assert news.problems("uav1", 0.0) == ["blocked"]
    hear(news, "uav2", 0.0)
    assert news.problems("uav1", 0.0) == ["silent: uav2", "blocked"]
    assert news.problems("uav1", 9.0) == []


def test_the_rota_is_news_and_not_a_problem(news):
    news.hear_diagnostic("uav1: relief", "uav2 is due in 3 min", 0.0)
    assert (news.rota(1.0), news.rota(9.0)) == ("uav2 is due in 3 min", "")
    assert news.problems("uav1", 1.0) == []


@pytest.mark.parametrize(("text", "charge"), [("0.4", 0.4), ("", None), ("nan", None), ("x", None)])
def test_a_charge_is_shown_only_while_it_is_fresh_and_sane(news, text, charge):
    drone = news.drones["uav1"]
    drone.vehicle, drone.vehicle_at = {"charge": text}, 0.0
    assert (drone.charge(1.0), drone.charge(9.0)) == (charge, None)


def test_the_preflight_check_judges_fresh_news_of_drones_on_the_ground(news, picture):
    def failed(now):
        checks = picture.parts(now)["checks"].items()
        return {name: [item for kind, item, _ in found if kind == "fail"] for name, found in checks}

    hear(news, "uav1", 0.0, "waiting")
    hear(news, "uav2", 0.0, "waiting")
    news.drones["uav2"].vehicle = {"link": "false", "reason": "no heartbeat"}
    news.drones["uav2"].vehicle_at = 0.0
    assert failed(0.0) == {"uav1": [], "uav2": ["link"]}
    hear(news, "uav1", 9.0)
    assert failed(9.0) == {"uav2": ["link", "agent"]}


def test_a_long_flight_keeps_a_bounded_history_from_its_start(news, picture):
    for second in range(1000):
        hear(news, "uav1", second, x=50 + 10 * (second % 9))
        parts = picture.parts(second)
    history = parts["score"]["history"]
    assert (history[0][0], history[-1][0]) == (0, 999)
    assert len(history) <= MOST_SCORES + 1
    assert len(parts["trails"][0]) == TRAIL_POINTS


def test_on_a_patrol_the_ground_that_was_passed_over_is_the_freshest():
    site = scenario((50, 50, 0, 0), control={"law": "patrol"})
    news = News(site)
    picture = Picture(site, news, HotSpots(site.mission))
    for second in range(61):
        hear(news, "uav1", second, x=30 + 2 * second)
        raster = picture.parts(second)["ages"]
    image = Image.open(io.BytesIO(base64.b64decode(raster["image"].partition(",")[2])))

    def age_at(x, y):
        west, south, width, height = raster["box"]  # from the middle of the region
        place = (x - 100 - west) / width * image.width, (y - 100 - south) / height * image.height
        return 60 * image.getpixel(tuple(map(int, place))) / (rasters.LEVELS - 1)

    assert raster["note"] == "0 to 1 min"
    # The 20 m footprint left x = 80 when the drone was at 90, after 30 s.
    ages = [age_at(150, 50), age_at(80, 50), age_at(80, 150)]
    assert ages == pytest.approx([0, 30, 60], abs=3.2)  # half a 4.7 m cell, a tick, half a shade
