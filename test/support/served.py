"""The real server and picture, with a script in the place of a fleet."""

import asyncio
import json
import threading
import time
import urllib.error
import urllib.request

from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.fleet.lifecycle import Order
from uav_coverage.web.address import listen
from uav_coverage.web.news import News
from uav_coverage.web.picture import Picture
from uav_coverage.web.routes import Controls
from uav_coverage.web.server import Server
from uav_coverage.web.spot_edits import SpotEdits

TOKEN = "0123456789abcdef"
_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def request(url, body=None, **headers):
    """GET, or with a body POST. Return the status and the text."""
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    headers = {"Content-Type": "application/json"} | {
        k.replace("_", "-"): v for k, v in headers.items()
    }
    try:
        with _direct.open(urllib.request.Request(url, data, headers), timeout=60) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        with error:
            return error.code, error.read().decode()


class Served:
    """Its drones hover at their starting poses. `orders` lists what reached them."""

    def __init__(self, scenario):
        self.mission, self.news = scenario.mission, News(scenario)
        self.hot_spots, self.orders, self.failures = HotSpots(self.mission), [], {}
        self.paused = self._closed = False
        self._edits = SpotEdits(self.hot_spots)
        self._picture = Picture(scenario, self.news, self.hot_spots)
        listener = listen("0", "address")
        self.origin = f"http://127.0.0.1:{listener.getsockname()[1]}"
        self._server = Server(
            listener, TOKEN, Controls(self.mission.names, list(Order), self._give, self._edits.ask)
        )
        self._server.post({"site": self._picture.site()})
        self._ticker = threading.Thread(target=self._tick)
        self._ticker.start()

    def url(self, path="", token=TOKEN):
        return f"{self.origin}/{path}" + (f"?token={token}" if token else "")

    def close(self):
        self._closed = True
        self._ticker.join()
        self._server.close()

    async def _give(self, order, name):
        self.orders.append((order.value, name))
        await asyncio.sleep(0)
        return {
            drone: self.failures.get(drone) for drone in ([name] if name else self.mission.names)
        }

    def _tick(self):
        while not self._closed:
            now = time.monotonic()
            for drone, news in zip(self.mission.drones, self.news.drones.values(), strict=True):
                news.pose, news.pose_at, news.agent_at, news.vehicle_at = drone.pose, now, now, now
                news.status = {"phase": "holding"} | news.status
            if not self.paused:
                self._edits.carry_out(now)
                self._server.post(self._picture.parts(now))
            time.sleep(0.1)
