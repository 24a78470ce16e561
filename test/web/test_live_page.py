"""The live page in a real browser."""

import functools
import http.server
import threading
from contextlib import closing

import pytest

from support.browser import (
    box_of,
    chromium,
    click_at,
    covered,
    pixel_of,
    press,
    requested,
    text,
    webdriver,
)
from support.processes import wait_until
from support.scenarios import box, scenario
from support.served import Served

TITLE = "</title></h1><script>document.title='run'</script><img src=x> & 海"
BOUNDS = (1000, 2000, 1200, 2200)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def served(browser):
    poses, region = [(1050, 2050, 20, 0), (1070, 2150, 25, 0)], {"polygon": box(*BOUNDS)}
    with closing(Served(scenario(*poses, title=TITLE, region=region))) as served:
        browser.get_log("browser")
        requested(browser)
        browser.get(served.url())
        wait_until(lambda: text(browser, "#summary") == "2 holding", "the first picture")
        yield served
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        browser.get("about:blank")


def as_phone(browser):
    screen = {"width": 360, "height": 640, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    wait_until(lambda: box_of(browser, "#map .region")["right"] < 360, "the map to fit")


def touch(browser, *steps):
    """Each step has the pixel of every finger."""
    for number, fingers in enumerate([*steps, []]):
        kind = "touchEnd" if not fingers else "touchMove" if number else "touchStart"
        points = [{"x": x, "y": y, "id": k} for k, (x, y) in enumerate(fingers)]
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def test_titles_and_reports_stay_text_and_nothing_else_is_fetched(browser, served):
    assert browser.title == text(browser, "h1") == TITLE
    served.failures["uav1"] = TITLE
    served.news.drones["uav1"].status = {"phase": TITLE, "refusal": TITLE}
    press(browser, "#checks summary")
    press(browser, "#orders [data-order=hold]")
    for selector in ("#reply", "#roster", "#checks"):
        wait_until(lambda s=selector: TITLE in text(browser, s), f"the text in {selector}")
    assert browser.find_elements("tag name", "img") == []
    assert browser.get_log("browser") == []
    assert set(requested(browser)) == {served.url(), served.url("orders/hold")}


def test_start_and_land_ask_first_and_hold_is_one_tap_even_then(browser, served):
    press(browser, "#orders [data-order=start]")
    assert "Start all drones?" in text(browser, "#question")
    press(browser, "#question button:not(.confirm)")
    press(browser, "#orders [data-order=land]")
    served.failures["uav2"] = "no answer"
    press(browser, "#orders [data-order=hold]")
    told = "Hold: 1 of 2 confirmed; not uav2 (no answer)"
    wait_until(lambda: text(browser, "#reply") == told, told)
    assert served.orders == [("hold", None)]

    click_at(browser, pixel_of(browser, BOUNDS, (1050, 2050)))
    press(browser, "#roster [data-name=uav1] [data-order=land]")
    press(browser, "#question .confirm")
    wait_until(lambda: text(browser, "#reply") == "Land uav1: 1 of 1 confirmed", "the answer")
    assert served.orders[1:] == [("land", "uav1")]
    assert served.hot_spots.points == ()


def test_only_an_uncleared_drone_offers_its_clearance_and_it_asks_first(browser, served):
    served.news.drones["uav2"].status = {"phase": "landed", "relief": "uncleared"}
    served.news.drones["uav2"].vehicle = {"charge": "0.98"}
    wait_until(lambda: text(browser, "#summary") == "1 holding · 1 uncleared", "the news")
    assert text(browser, "[data-name=uav2] .charge") == "98%"
    offers = browser.find_elements("css selector", "[data-order=clear]")
    assert [offer.is_displayed() for offer in offers] == [False, True]
    press(browser, "[data-name=uav2] [data-order=clear]")
    assert "Is everyone away from uav2?" in text(browser, "#question")
    assert served.orders == []
    press(browser, "#question .confirm")
    wait_until(lambda: served.orders == [("clear", "uav2")], "the order")


def test_the_map_has_its_final_size_when_it_is_first_drawn(browser, served):
    browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
    settled = box_of(browser, ".region")
    deaf = {"source": "ResizeObserver.prototype.observe = () => {}"}
    script = browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", deaf)
    browser.refresh()
    browser.execute_cdp_cmd("Page.removeScriptToEvaluateOnNewDocument", script)
    wait_until(lambda: text(browser, "#summary") == "2 holding", "the first picture")
    assert box_of(browser, ".region")["width"] == pytest.approx(settled["width"], abs=0.5)


def test_the_mouse_pans_and_zooms_and_a_click_still_marks_the_right_ground(browser, served):
    drawing, before = browser.find_element("css selector", "#map > svg"), box_of(browser, ".region")
    webdriver.ActionChains(browser).drag_and_drop_by_offset(drawing, -60, 40).perform()
    dragged = box_of(browser, ".region")
    assert (dragged["x"] - before["x"], dragged["y"] - before["y"]) == pytest.approx(
        (-60, 40), abs=1
    )
    middle = webdriver.common.actions.wheel_input.ScrollOrigin.from_element(drawing)
    webdriver.ActionChains(browser).scroll_from_origin(middle, 0, -200).perform()
    wait_until(lambda: box_of(browser, ".region")["width"] > 1.5 * before["width"], "the zoom")
    assert served.hot_spots.points == ()
    click_at(browser, pixel_of(browser, BOUNDS, (1130, 2120)))
    (spot,) = wait_until(lambda: served.hot_spots.points, "a hot spot")
    assert spot == pytest.approx(1130 + 2120j, abs=0.5)
    wait_until(lambda: "m north" in text(browser, "#spots"), "its row")
    press(browser, "#spots .heading button")
    wait_until(lambda: not served.hot_spots.points, "its removal")


def test_on_a_phone_hold_is_in_view_and_fingers_pan_and_pinch(browser, served):
    as_phone(browser)
    hold = box_of(browser, "#orders [data-order=hold]")
    assert hold["height"] >= 44
    assert hold["bottom"] <= 640
    assert browser.execute_script("return document.documentElement.scrollWidth") == 360
    before = box_of(browser, ".region")
    touch(browser, [(150, 150)], [(170, 150)], [(190, 150)])
    wait_until(lambda: abs(box_of(browser, ".region")["x"] - before["x"] - 40) < 1, "the pan")
    touch(browser, [(150, 150), (210, 150)], [(120, 150), (240, 150)])
    wait_until(lambda: abs(box_of(browser, ".region")["width"] - 2 * before["width"]) < 1, "zoom")
    assert served.hot_spots.points == ()


def test_a_server_that_stalls_covers_the_page_until_it_goes_on(browser, served):
    press(browser, "#orders [data-order=start]")
    served.paused = True
    wait_until(lambda: covered(browser), "the cover")
    assert "Connection lost" in text(browser, "#cover")
    served.paused = False
    wait_until(lambda: not covered(browser), "the picture")
    assert not browser.find_element("id", "question").is_displayed()


def test_another_sites_page_cannot_order_even_with_the_token(browser, served, tmp_path):
    files = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), files) as other:
        threading.Thread(target=other.serve_forever, daemon=True).start()
        browser.get(f"http://127.0.0.1:{other.server_port}/")
        outcomes = browser.execute_async_script(
            """const [url, done] = arguments;
            const headers = { "Content-Type": "application/json" };
            const post = { method: "POST", body: "{}", headers };
            Promise.allSettled([fetch(url, post), fetch(url, { ...post, mode: "no-cors" })])
              .then((all) => done(all.map((one) => one.status)));""",
            served.url("orders/land"),
        )
        other.shutdown()
    assert outcomes == ["rejected", "fulfilled"]  # the second did reach the server
    assert served.orders == []
