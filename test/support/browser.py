"""A real browser, and the ground as it appears on a map in it."""

import io
import json

import pytest
from PIL import Image

from support.processes import wait_until

webdriver = pytest.importorskip("selenium.webdriver", reason="selenium is not installed")


def chromium():
    from benchmarks.browser import start_chromium

    try:
        browser = start_chromium()
    except FileNotFoundError as error:
        pytest.skip(str(error))
    browser.get_log("performance")
    return browser


def requested(browser):
    """Return every address that was fetched since the last call."""
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = [
        e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"
    ]
    return [url for url in urls if not url.startswith("data:")]


def text(browser, selector):
    script = "return document.querySelector(arguments[0])?.innerText ?? ''"
    return browser.execute_script(script, selector)


def covered(browser):
    return browser.find_element("id", "cover").is_displayed()


def press(browser, selector):
    """A loaded computer can stall the server, and the page then covers itself for a moment."""

    def pressed():
        try:
            browser.find_element("css selector", selector).click()
        except webdriver.remote.errorhandler.ElementClickInterceptedException:
            return False
        return True

    wait_until(pressed, f"{selector} to take a click")


def box_of(browser, selector):
    script = "return document.querySelector(arguments[0]).getBoundingClientRect()"
    return browser.execute_script(script, selector)


def pixel_of(browser, bounds, point):
    """Return where in the window a point is, from where the region with those bounds is drawn."""
    (west, south, east, north), box = bounds, box_of(browser, "#map .region")
    return (
        round(box["left"] + box["width"] * (point[0] - west) / (east - west)),
        round(box["top"] + box["height"] * (north - point[1]) / (north - south)),
    )


def colour_at(browser, bounds, point):
    browser.execute_script("document.getElementById('map').scrollIntoView()")
    picture = Image.open(io.BytesIO(browser.get_screenshot_as_png())).convert("RGB")
    return picture.getpixel(pixel_of(browser, bounds, point))


def click_at(browser, pixel):
    wait_until(lambda: not covered(browser), "the connection")
    actions = webdriver.ActionChains(browser, duration=0)
    actions.w3c_actions.pointer_action.move_to_location(*pixel).click()
    actions.perform()
