"""A real, headless browser, for the benchmarks and the tests."""

import os
import shutil

from selenium import webdriver

BINARIES = ("chromium", "chromium-browser", "google-chrome")
FLAGS = ("headless", "disable-gpu", "disable-background-networking", "disable-component-update")


def start_chromium() -> webdriver.Chrome:
    binary = next(filter(None, map(shutil.which, BINARIES)), None)
    driver = shutil.which("chromedriver")
    if not binary or not driver:
        raise FileNotFoundError("chromium and chromedriver are not on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in (*FLAGS, "window-size=1280,900"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))
