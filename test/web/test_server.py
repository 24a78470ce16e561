"""The real server on loopback, and who may use it."""

import asyncio
import json
import os
import socket
import stat
import time
from contextlib import closing

import aiohttp
import pytest

from support.scenarios import refusal, scenario
from support.served import TOKEN, Served, request
from uav_coverage.web import stream, token
from uav_coverage.web.address import listen, url_of

CHANGES = [("orders/land", {}), ("hot-spots/add", {"point": [50, 50]})]


@pytest.fixture
def served():
    with closing(Served(scenario())) as served:
        yield served


def first_picture(url, **headers):
    async def read():
        async with aiohttp.ClientSession() as client, client.ws_connect(url, headers=headers) as ws:
            return await ws.receive_json()

    return asyncio.run(read())


def test_with_the_token_the_fleet_is_read_and_ordered(served):
    assert request(served.url())[0] == 200
    site = first_picture(served.url("stream"), Origin=served.origin)["site"]
    assert [drone["name"] for drone in site["drones"]] == ["uav1", "uav2"]
    served.failures["uav2"] = "no answer"
    _, answer = request(served.url("orders/hold"), {}, Origin=served.origin)
    assert json.loads(answer) == {"confirmed": ["uav1"], "failed": {"uav2": "no answer"}}
    request(served.url("orders/home"), {"name": "uav1"})
    assert served.orders == [("hold", None), ("home", "uav1")]


@pytest.mark.parametrize(
    ("given", "headers"),
    [
        ("", {}),
        (TOKEN[:-1], {}),
        ("%C3%A9", {}),
        (TOKEN, {"Origin": "http://127.0.0.1:1"}),
        (TOKEN, {"Origin": "null"}),
    ],
)
def test_without_the_token_or_from_another_origin_nothing_is_read_or_changed(
    served, given, headers
):
    for path, body in [("", None), *CHANGES]:
        assert request(served.url(path, given), body, **headers)[0] == 403
    with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
        first_picture(served.url("stream", given), **headers)
    assert (served.orders, served.hot_spots.points) == ([], ())


def test_neither_a_get_nor_a_form_changes_anything(served):
    for path, body in CHANGES:
        assert request(served.url(path))[0] == 405
        assert request(served.url(path), body, Content_Type="text/plain")[0] == 415
    assert (served.orders, served.hot_spots.points) == ([], ())


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        ("orders/land", {"drone": "uav1"}, 400, "no key but 'name'"),
        ("orders/land", {"name": "uav9"}, 400, "no such drone"),
        ("orders/land", {"name": ""}, 400, "no such drone"),
        ("orders/land", b"\xff{", 400, "JSON object"),
        ("orders/clear", {}, 400, "one drone at a time"),
        ("orders/dance", {}, 404, "Not Found"),
        ("hot-spots/add", {"point": [float("nan"), 1]}, 400, "[east, north]"),
        ("hot-spots/add", {"point": "12"}, 400, "[east, north]"),
        ("hot-spots/add", {"point": [500, 1]}, 409, "(500, 1) is outside the region"),
        ("hot-spots/remove", {"point": [5, 5]}, 409, "none there"),
    ],
)
def test_a_bad_request_is_told_why(served, path, body, status, cause):
    answer = request(served.url(path), body)
    assert answer[0] == status
    assert cause in answer[1]
    assert (served.orders, served.hot_spots.points) == ([], ())


def test_a_slow_client_is_dropped_with_nothing_queued_while_another_goes_on(served, monkeypatch):
    monkeypatch.setattr(stream, "PATIENCE", 2.0)

    async def both():
        async with aiohttp.ClientSession() as client:
            slow, quick = [await client.ws_connect(served.url("stream")) for _ in range(2)]
            await slow.receive_json()
            after_the_first, pictures = asyncio.ensure_future(slow.receive(60)), []
            while not after_the_first.done():
                pictures.append(await quick.receive_json())
                await quick.send_str("next")
            await quick.receive_json()
            return after_the_first.result().type, pictures

    ending, pictures = asyncio.run(both())
    assert ending in (aiohttp.WSMsgType.CLOSED, aiohttp.WSMsgType.ERROR)
    assert len(pictures) > 2
    assert ["site" in picture for picture in pictures[:2]] == [True, False]


def test_it_listens_on_loopback_unless_told_otherwise():
    with listen("0", "--web") as plain, listen("127.0.0.2:0", "--web") as told:
        assert url_of(plain, "t") == f"http://127.0.0.1:{plain.getsockname()[1]}/?token=t"
        assert told.getsockname()[0] == "127.0.0.2"


def test_a_bad_or_taken_port_is_refused_before_anything_flies(capsys):
    assert "--web: must be a PORT" in refusal(capsys, "run", "demo", "--web", "80a")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        message = refusal(capsys, "run", "demo", "--web", taken.getsockname()[1])
    assert "--web: cannot listen on 127.0.0.1" in message


def test_only_a_prompt_restart_for_the_same_fleet_keeps_the_token(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    first = token.Token(8080, "ours").value
    (file,) = tmp_path.rglob("*.token")
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert token.Token(8080, "ours").value == first != token.Token(8080, "theirs").value
    os.utime(file, (0, time.time() - token.LIFETIME - 1))
    assert token.Token(8080, "ours").value != first


def test_a_token_that_cannot_be_stored_still_serves(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "file"))
    unstored = token.Token(8080)
    assert (len(unstored.value), unstored.kept) == (32, False)
