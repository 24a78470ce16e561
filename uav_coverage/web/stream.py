"""The newest picture of the fleet, sent to each client at that client's own pace.

A client gets the parts that have changed, and then nothing until it answers. So no queue grows
behind a slow one, and what it draws is never older than its last answer.
"""

import asyncio
import contextlib

from aiohttp import WSMsgType, web

PATIENCE = 5.0  # s for a client's answer


class Stream:
    """It belongs to the server's thread."""

    def __init__(self) -> None:
        self._parts: dict[str, str] = {}
        self._clients: dict[asyncio.Event, asyncio.Transport] = {}

    def post(self, parts: dict[str, str]) -> None:
        """Replace these parts, each given as JSON. Clients hear of it even if nothing changed."""
        self._parts = self._parts | parts
        for news in self._clients:
            news.set()

    async def serve(self, request: web.Request) -> web.WebSocketResponse:
        socket, news = web.WebSocketResponse(compress=False, max_msg_size=1024), asyncio.Event()
        await socket.prepare(request)
        if transport := request.transport:
            self._clients[news] = transport
            try:
                with contextlib.suppress(asyncio.TimeoutError, ConnectionError):
                    await self._follow(socket, news)
            finally:
                del self._clients[news]
                transport.abort()
        return socket

    def close(self) -> None:
        for news, transport in self._clients.items():
            transport.abort()
            news.set()

    async def _follow(self, socket: web.WebSocketResponse, news: asyncio.Event) -> None:
        sent: dict[str, str] = {}
        while True:
            await news.wait()
            news.clear()
            changed = [f'"{k}":{text}' for k, text in self._parts.items() if sent.get(k) != text]
            sent = self._parts
            if not await asyncio.wait_for(_answers(socket, f"{{{','.join(changed)}}}"), PATIENCE):
                return


async def _answers(socket: web.WebSocketResponse, message: str) -> bool:
    await socket.send_str(message)
    return (await socket.receive()).type is WSMsgType.TEXT
