"""The report in a real browser."""

import json
import os
import shutil

import pytest

from support.scenarios import scenario
from uav_coverage import simulate

webdriver = pytest.importorskip("selenium.webdriver", reason="selenium is not installed")
wait = pytest.importorskip("selenium.webdriver.support.wait")

TITLE = "</title></h1><script>document.title='run'</script> & $\\frac$ Ωμέγα 海"


@pytest.fixture(scope="module")
def browser():
    binary = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    driver = shutil.which("chromedriver")
    if not binary or not driver:
        pytest.skip("chromium and chromedriver are not on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in (
        "headless",
        "disable-gpu",
        "disable-background-networking",
        "disable-component-update",
    ):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


@pytest.fixture(scope="module")
def page(browser, tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    events = [{"time": 8, "fail": "uav2"}]
    simulate(scenario(title=TITLE, simulation={"events": events}), 12, out=out)
    browser.get_log("performance")
    browser.get((out / "report.html").as_uri())
    return browser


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
    wait.WebDriverWait(page, 10).until(lambda _: slider.get_property("value") != "0")


def test_the_title_stays_text_and_every_picture_loads(page):
    assert page.title == TITLE
    assert page.find_element("tag name", "h1").text == TITLE
    widths = [image.get_property("naturalWidth") for image in page.find_elements("tag name", "img")]
    assert len(widths) == 3
    assert min(widths) > 1000


def test_there_is_no_console_error_and_no_network_request(page):
    assert page.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in page.get_log("performance")]
    urls = [
        e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"
    ]
    assert [url for url in urls if not url.startswith("data:")] == [page.current_url]
