"""The live map on a real graph: how soon Hold is confirmed, and what the server costs."""

import argparse
import asyncio
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import aiohttp
import numpy as np
import psutil
import yaml
from selenium.webdriver.support.wait import WebDriverWait

from benchmarks import workload
from benchmarks.browser import start_chromium

DOMAIN = "88"
HOLDS, KILLS, CLIENTS = 20, 4, 3
# From the finger's leaving the button to the page's saying how it went, on the browser's clock.
STOPWATCH = """
const reply = document.getElementById("reply");
let tapped;
addEventListener("pointerup", (event) => (tapped = event.timeStamp), true);
window.holds = [];
new MutationObserver(() => {
  const told = reply.textContent;
  if (/^Hold: \\d/.test(told)) holds.push([performance.now() - tapped, told]);
}).observe(reply, { childList: true });
"""


@contextmanager
def flying(count: int) -> Iterator[tuple[psutil.Process, str]]:
    """Give `uav-coverage run --web` on the workload's fleet, and the page's address."""
    with tempfile.TemporaryDirectory() as folder:
        path, log = Path(folder, "fleet.yaml"), Path(folder, "log.txt")
        path.write_text(yaml.safe_dump(workload.fleet(count, "field", peaks=2)))
        command = [sys.executable, "-m", "uav_coverage", "run", path, "--web", "0"]
        command += ["--duration", "36000", "--out", folder]
        environment = {"ROS_DOMAIN_ID": DOMAIN, **os.environ, "XDG_STATE_HOME": folder}
        with log.open("w") as output:
            run = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=output, env=environment)
        try:
            while not all(word in log.read_text() for word in ("flying", "token=")):
                assert run.poll() is None, log.read_text()
                time.sleep(0.5)
            yield run, re.findall(r"Live map: (\S+)", log.read_text())[0]
        finally:
            run.send_signal(signal.SIGINT)
            run.wait(120)


def orders(count: int = 8) -> None:
    with flying(count) as (run, url), start_chromium() as browser:
        patiently = WebDriverWait(browser, 60, poll_frequency=0.05)

        def until_shown(selector: str, words: str) -> None:
            script = "return document.querySelector(arguments[0])?.textContent ?? ''"
            patiently.until(lambda _: words in browser.execute_script(script, selector))

        browser.get(url)
        browser.execute_script(STOPWATCH)
        for _ in range(HOLDS):
            until_shown("#summary", f"{count} covering")
            browser.find_element("css selector", "#orders [data-order=hold]").click()
            until_shown("#summary", f"{count} holding")
            browser.find_element("css selector", "#orders [data-order=start]").click()
            browser.find_element("css selector", "#question .confirm").click()
        times, replies = zip(*browser.execute_script("return holds"), strict=True)
        assert replies == (f"Hold: {count} of {count} confirmed",) * HOLDS, replies
        print(f"Hold, {count} drones: median {np.median(times):.0f} ms, worst {max(times):.0f} ms")

        marked = []
        for name in (f"uav{k}" for k in range(KILLS)):
            child(run, "agent", f"__ns:=/{name}").kill()
            killed = time.monotonic()
            until_shown(f"#roster [data-name={name}]", "silent for")
            marked.append(time.monotonic() - killed)
        print(f"A killed agent is marked after {min(marked):.1f} to {max(marked):.1f} s")


def load(seconds: float, count: int = 24) -> None:
    async def client(session: aiohttp.ClientSession, url: str) -> float:
        pictures, end = 0, time.monotonic() + seconds
        async with session.ws_connect(url.replace("/?", "/stream?")) as socket:
            while time.monotonic() < end:
                await socket.receive_json()
                await socket.send_str("next")
                pictures += 1
        return pictures / seconds

    async def memory(server: psutil.Process) -> list[str]:
        sizes = []
        for _ in range(6):
            await asyncio.sleep(seconds / 6)
            sizes.append(f"{server.memory_info().rss / 1e6:.1f}")
        return sizes

    async def watch(server: psutil.Process, url: str) -> list:
        async with aiohttp.ClientSession() as session:
            clients = (client(session, url) for _ in range(CLIENTS))
            return await asyncio.gather(memory(server), *clients)

    with flying(count) as (run, url):
        server = child(run, "web")
        server.cpu_percent()
        sizes, *rates = asyncio.run(watch(server, url))
        print(
            f"Server, {count} drones and {CLIENTS} clients: {server.cpu_percent():.1f}% of a core, "
            f"{min(rates):.1f} pictures/s each; MB every {seconds / 6:.0f} s: {', '.join(sizes)}"
        )


def child(run: psutil.Process, *words: str) -> psutil.Process:
    (found,) = (process for process in run.children() if set(words) <= set(process.cmdline()))
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("orders", "load"))
    parser.add_argument("--seconds", type=float, default=180.0, help="of the load")
    arguments = parser.parse_args()
    if arguments.only != "load":
        orders()
    if arguments.only != "orders":
        load(arguments.seconds)
