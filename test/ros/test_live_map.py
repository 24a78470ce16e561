"""A real browser, through `uav-coverage watch`, against a real graph."""

import math
import re
import signal

from support.browser import box_of, chromium, click_at, covered, pixel_of, press, text
from support.graph import latched, small_site
from support.scenarios import save
from support.served import request

from geometry_msgs.msg import PoseArray, TwistStamped  # isort: skip

NAMES, BOUNDS = ("uav1", "uav2"), (0, 0, 60, 30)
PEAKS, SPOT = [(8, 22), (20, 8)], (34, 18)


def test_an_operator_flies_the_fleet_from_the_page(graph, tmp_path):
    peaks = [{"center": list(peak), "sigma": 3, "weight": 20} for peak in PEAKS]
    path = save(tmp_path, small_site(2, density={"gaussians": peaks}))
    graph.start_node("simulator", path)
    agents = {name: graph.start_node("agent", path, name, name=name) for name in NAMES}
    shared = graph.heard(PoseArray, "/coverage/hot_spots", latched(10))

    def watch(port):
        server = graph.command("watch", path, "--web", port, XDG_STATE_HOME=str(tmp_path))
        server.wait_for_output("token=")
        return server, re.search(r"Live map: (http://127.0.0.1:(\d+)/\S+)", server.output)

    def until_shown(selector, words):
        graph.until(
            lambda: words in text(browser, selector),
            lambda: f"{words!r}, not {text(browser, selector)!r}",
        )

    def order(name):
        press(browser, f"#orders [data-order={name}]")
        if name == "start":
            press(browser, "#question .confirm")

    def nearest(point):
        return min(math.dist(graph.position(name)[:2], point) for name in NAMES)

    browser = graph.enter_context(chromium())
    server, address = watch(0)
    browser.get(address[1])
    until_shown("#checks", "Ready to start")
    start = address[1].replace("/?", "/orders/start?")
    assert request(start.partition("?")[0], {})[0] == 403
    assert request(start, {}, Origin="http://127.0.0.1:1")[0] == 403
    on_its_pad = box_of(browser, ".drone[data-name=uav1] circle")
    assert [graph.status(name).get("start_id", "") for name in NAMES] == ["", ""]

    order("start")
    graph.until(
        lambda: abs(box_of(browser, ".drone[data-name=uav1] circle")["y"] - on_its_pad["y"]) > 20,
        "uav1 to move on the map",
    )
    order("hold")
    until_shown("#reply", "Hold: 2 of 2 confirmed")
    until_shown("#summary", "2 holding")
    for name in NAMES:
        commands = graph.heard(TwistStamped, f"/{name}/cmd_vel")
        graph.until(lambda c=commands: c and c[-1].twist == TwistStamped().twist, "a stop")

    click_at(browser, pixel_of(browser, BOUNDS, SPOT))
    order("start")
    graph.until(lambda: nearest(SPOT) < 3, "a drone over the hot spot")
    click_at(browser, pixel_of(browser, BOUNDS, SPOT))
    graph.until(lambda: sum(not spots.poses for spots in shared) == 3, "all to drop the hot spot")

    server.signal(signal.SIGKILL)
    graph.until(lambda: covered(browser), "the cover")
    server, again = watch(address[2])
    assert again[1] == address[1]
    graph.until(lambda: not covered(browser), "the page to reconnect")
    graph.until(lambda: nearest(SPOT) > 8 and max(map(nearest, PEAKS)) < 4, "its return to a peak")
    until_shown("#summary", "2 covering")
    assert "m north" not in text(browser, "#spots")

    agents["uav2"].process.kill()
    order("hold")
    until_shown("#roster [data-name=uav2]", "silent for")
    until_shown("#reply", "Hold: 1 of 2 confirmed; not uav2 (no answer)")
    server.signal(signal.SIGINT)
    assert server.wait() == 0
    assert "Traceback" not in server.output
