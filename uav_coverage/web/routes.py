"""What the server answers, and to whom."""

import asyncio
import hmac
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from aiohttp import web

from uav_coverage.fleet.lifecycle import FLEET_ORDERS, Order
from uav_coverage.scenario.limits import LARGEST
from uav_coverage.web.page.document import document
from uav_coverage.web.stream import Stream

HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",  # the address holds the token
    "X-Content-Type-Options": "nosniff",
}
MOST_BYTES = 4096
Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]


@dataclass(frozen=True)
class Controls:
    """All that the page can do to a fleet."""

    names: Sequence[str]
    orders: Sequence[Order]
    #: Gives an order to one drone, or with None to all. Returns each one's failure, or None.
    give: Callable[[Order, str | None], Awaitable[Mapping[str, str | None]]]
    #: Does `add` or `remove` at a point, or `clear`. Returns why it could not, or None.
    edit_hot_spots: Callable[[str, complex], Awaitable[str | None]]


def application(token: str, stream: Stream, controls: Controls) -> web.Application:
    page, policy = document()

    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        if refusal := _refusal(request, token):
            raise web.HTTPForbidden(text=refusal, headers=HEADERS)
        return await handler(request)

    async def show_page(_: web.Request) -> web.Response:
        headers = HEADERS | {"Content-Security-Policy": policy}
        return web.Response(text=page, content_type="text/html", headers=headers)

    async def give(request: web.Request) -> web.Response:
        order, name = Order(request.match_info["order"]), (await _body(request, "name")).get("name")
        if name is not None and name not in controls.names:
            raise web.HTTPBadRequest(text="name: the scenario has no such drone")
        if name is None and order not in FLEET_ORDERS:
            raise web.HTTPBadRequest(text=f"name: {order.value} is for one drone at a time")
        # An order goes on to every drone, even if whoever gave it hangs up.
        outcomes = await asyncio.shield(controls.give(order, name))
        confirmed = [drone for drone, failure in outcomes.items() if failure is None]
        failed = {drone: failure for drone, failure in outcomes.items() if failure is not None}
        return web.json_response({"confirmed": confirmed, "failed": failed})

    async def edit_hot_spots(request: web.Request) -> web.Response:
        edit, body = request.match_info["edit"], await _body(request, "point")
        point = 0j if edit == "clear" else _point(body.get("point"))
        if refusal := await controls.edit_hot_spots(edit, point):
            raise web.HTTPConflict(text=refusal)
        return web.json_response({})

    app = web.Application(middlewares=[guard], client_max_size=MOST_BYTES)
    app.router.add_get("/", show_page)
    app.router.add_get("/stream", stream.serve, allow_head=False)
    app.router.add_post(
        f"/orders/{{order:{'|'.join(order.value for order in controls.orders)}}}", give
    )
    app.router.add_post("/hot-spots/{edit:add|remove|clear}", edit_hot_spots)
    return app


def _refusal(request: web.Request, token: str) -> str | None:
    given = request.query.get("token", "")
    if not (given.isascii() and hmac.compare_digest(given, token)):
        return "Open the whole address that uav-coverage printed, with its token."
    origin = request.headers.get("Origin")  # a browser sends it with every POST and WebSocket
    if origin not in (None, f"http://{request.host}", f"https://{request.host}"):
        return "Another site's page may not use this server."
    return None


async def _body(request: web.Request, key: str) -> dict[str, Any]:
    """A misspelt key is refused, or an order for one drone would go to all."""
    if request.content_type != "application/json":  # which no other site's form can send
        raise web.HTTPUnsupportedMediaType(text="the body must be application/json")
    try:
        body = await request.json()
    except (ValueError, LookupError, RecursionError):
        body = None
    if not isinstance(body, dict) or body.keys() - {key}:
        raise web.HTTPBadRequest(text=f"the body must be a JSON object with no key but {key!r}")
    return body


def _point(value: Any) -> complex:
    pair = isinstance(value, list) and len(value) == 2
    if not (pair and all(type(part) in (int, float) and abs(part) <= LARGEST for part in value)):
        raise web.HTTPBadRequest(text="point: must be [east, north], in metres")
    return complex(*value)
