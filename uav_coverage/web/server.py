"""The HTTP server, on a thread of its own, so that an order never waits for a picture."""

import asyncio
import json
import socket
import threading
from collections.abc import Coroutine, Mapping
from typing import Any

from aiohttp import web

from uav_coverage.web.routes import Controls, application
from uav_coverage.web.stream import Stream

CLOSING_TIME = 4.0  # s; an order that is under way ends sooner


class Server:
    def __init__(self, listener: socket.socket, token: str, controls: Controls) -> None:
        self._loop, self._stream = asyncio.new_event_loop(), Stream()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._wait_for(self._open(listener, token, controls))

    def post(self, parts: Mapping[str, object]) -> None:
        """Show these parts of the picture to every client."""
        texts = {
            name: json.dumps(part, separators=(",", ":"), allow_nan=False)
            for name, part in parts.items()
        }
        self._loop.call_soon_threadsafe(self._stream.post, texts)

    def close(self) -> None:
        self._wait_for(self._close())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _wait_for(self, work: Coroutine[Any, Any, None]) -> None:
        asyncio.run_coroutine_threadsafe(work, self._loop).result()

    async def _open(self, listener: socket.socket, token: str, controls: Controls) -> None:
        app = application(token, self._stream, controls)
        self._runner = web.AppRunner(app, access_log=None)  # a log would hold the token
        await self._runner.setup()
        await web.SockSite(self._runner, listener).start()

    async def _close(self) -> None:
        self._stream.close()
        await asyncio.wait([asyncio.ensure_future(self._runner.cleanup())], timeout=CLOSING_TIME)
