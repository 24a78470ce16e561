"""The report in a real browser."""

import pytest

from support.browser import box_of, chromium, colour_at, requested, webdriver
from support.processes import wait_until
from support.scenarios import box, scenario
from uav_coverage import simulate

TITLE = "</title></h1><script>document.title='run'</script> & $\\frac$ Ωμέγα 海"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    events = [{"time": 8, "fail": "uav2"}]
    site = scenario(
        title=TITLE,
        simulation={"events": events},
        region={"polygon": box(0, 0, 200, 200), "holes": [box(36, 54, 46, 64)]},
        density={"gaussians": [{"center": [160, 170], "sigma": 10, "weight": 4}]},
    )
    simulate(site, 12, out=out)
    with chromium() as browser:
        browser.get((out / "report.html").as_uri())
        yield browser


def test_the_slider_moves_the_drones(page):
    first, second = page.find_elements("css selector", "#map .drone")
    slider = page.find_element("id", "time")
    at_the_end = first.rect
    assert not second.is_displayed()
    slider.send_keys(webdriver.Keys.HOME)
    assert first.rect != at_the_end
    assert second.is_displayed()
    assert page.find_element("id", "caption").text.startswith("0.0 s")
    page.find_element("id", "play").click()
    wait_until(lambda: slider.get_property("value") != "0", "the next frame")


def test_the_map_shows_the_importance_and_leaves_a_hole_unpainted(page):
    page.find_element("id", "time").send_keys(webdriver.Keys.HOME)
    outside, unseen, seen, hole, peak = (
        colour_at(page, (0, 0, 200, 200), point)
        for point in ((203, 100), (160, 30), (35, 40), (41, 59), (160, 170))
    )
    assert hole == outside  # though uav1 is over it
    assert unseen == (255, 255, 255) != outside
    assert seen[2] > seen[0] + 15  # uav1's blue
    assert peak[0] > peak[2] + 100


def test_the_scale_bar_is_as_long_as_it_says(page):
    bar, region = (page.find_element("css selector", f"#map .{name}") for name in ("bar", "region"))
    metres, unit = bar.text.split()
    assert unit == "m"
    assert bar.rect["width"] == pytest.approx(region.rect["width"] * int(metres) / 200, abs=1)


def test_the_replay_of_a_patrol_darkens_the_ground_that_waits(tmp_path):
    simulate(scenario((50, 50, 20, 0), control={"law": "patrol"}), 5, out=tmp_path)
    with chromium() as browser:
        browser.get((tmp_path / "report.html").as_uri())
        far = (0, 0, 200, 200), (180, 180)
        wait_until(lambda: colour_at(browser, *far)[0] < 250, "a shade after five seconds")
        browser.find_element("id", "time").send_keys(webdriver.Keys.HOME)
        wait_until(lambda: colour_at(browser, *far) == (255, 255, 255), "no shade at the start")


def test_over_a_ridge_the_far_side_is_shaded_and_a_footprint_lies_on_the_slope(tmp_path):
    """The ground rises eastwards by 1 in 2, up to x = 100, and falls again."""
    row = " ".join(str(400 - abs(x - 100) / 2) for x in range(-100, 301, 10))
    head = "ncols 41\nnrows 41\nxllcenter -100\nyllcenter -100\ncellsize 10\n"
    (tmp_path / "ridge.asc").write_text(head + f"{row}\n" * 41)
    terrain = {"file": str(tmp_path / "ridge.asc"), "units": "metres"}
    simulate(scenario((60, 100, 20, 0), terrain=terrain), 0.2, out=tmp_path)
    with chromium() as browser:
        browser.get((tmp_path / "report.html").as_uri())
        browser.find_element("id", "time").send_keys(webdriver.Keys.HOME)
        sunny, shaded = (colour_at(browser, (0, 0, 200, 200), (x, 30)) for x in (50, 150))
        region, seen = (box_of(browser, f"#map .{name}") for name in ("region", "cells"))
    assert sunny[0] > shaded[0] + 25
    edges = [200 * (seen[side] - region["left"]) / region["width"] for side in ("left", "right")]
    # Rays at 45° from 20 m up meet the slope after 20 / (1 ∓ 1/2) m.
    assert edges == pytest.approx([60 - 40, 60 + 40 / 3], abs=0.5)


def test_the_title_stays_text_and_every_picture_loads(page):
    assert page.title == TITLE
    assert page.find_element("tag name", "h1").text == TITLE
    widths = [image.get_property("naturalWidth") for image in page.find_elements("tag name", "img")]
    assert len(widths) == 3
    assert min(widths) > 1000


def test_there_is_no_console_error_and_no_network_request(page):
    assert page.get_log("browser") == []
    assert requested(page) == [page.current_url]
