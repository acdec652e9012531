"""A dispatch system and run boards. Bare sockets, so that they take little of the server's CPU."""

import asyncio
import json
import re
import time
from collections.abc import AsyncIterator
from secrets import token_hex

from benchmarks.county.site import API

PATIENCE = 8
"""Seconds. A board gives up on a request after as long."""
CHECK_IN_EVERY = 16
"""A board checks in at its first heartbeat after 15 seconds."""
ADVICE_EVERY = 3
"""The county's board asks for move-up advice this often while the fleet is changing."""
SHOWN_CALL = re.compile(rb'data-key=\\"call (\d+)')


class Connection:
    """Kept alive from one request to the next."""

    def __init__(self, port: int, credentials: str) -> None:
        self.port, self.credentials = port, credentials
        self.writer: asyncio.StreamWriter | None = None

    async def _send(self, request: str, body: bytes = b"") -> bytes:
        if self.writer is None:
            self.reader, self.writer = await asyncio.open_connection("127.0.0.1", self.port)
        self.writer.write(
            f"{request} HTTP/1.1\r\nHost: localhost\r\n{self.credentials}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n".encode()
            + body
        )
        head = await self.reader.readuntil(b"\r\n\r\n")
        if not head.startswith(b"HTTP/1.1 2"):
            raise OSError(head.splitlines()[0].decode())
        return head.lower()

    async def _chunks(self) -> AsyncIterator[bytes]:
        while size := int(await self.reader.readuntil(b"\r\n"), 16):
            yield (await self.reader.readexactly(size + 2))[:-2]
        await self.reader.readexactly(2)

    async def post(self, path: str, body: dict) -> bytes:
        return await self.fetch(f"POST {API}{path}", json.dumps(body).encode())

    async def fetch(self, request: str, body: bytes = b"") -> bytes:
        try:
            async with asyncio.timeout(PATIENCE):
                head = await self._send(request, body)
                if b"transfer-encoding: chunked" in head:
                    return b"".join([chunk async for chunk in self._chunks()])
                length = re.search(rb"content-length: (\d+)", head)
                return await self.reader.readexactly(int(length[1]) if length else 0)
        except BaseException:
            self.close()
            raise

    async def stream(self, path: str) -> AsyncIterator[bytes]:
        await self._send(f"GET {path}")
        async for chunk in self._chunks():
            yield chunk

    def close(self) -> None:
        if self.writer:
            self.writer.close()
        self.writer = None


class Board:
    """As `static/js/board/` does, it follows its stream of screens and checks in."""

    def __init__(self, port: int, station: str, session: str) -> None:
        secret = token_hex(16)
        cookies = f"Cookie: sessionid={session}; csrftoken={secret}\r\nX-CSRFToken: {secret}"
        self.station = station
        self.screens, self.requests = Connection(port, cookies), Connection(port, cookies)
        self.advice = Connection(port, cookies)
        self.is_drawn = asyncio.Event()
        self.first_shown: dict[int, float] = {}
        """By incident."""
        self.longest_silence = 0.0

    async def follow(self) -> None:
        heard_at = None
        async for chunk in self.screens.stream("/d/county/board/screens/"):
            now = time.monotonic()
            if self.is_drawn.is_set():
                self.longest_silence = max(self.longest_silence, now - heard_at)
            heard_at = now
            if b"event: screen" in chunk:
                self.is_drawn.set()
                for incident in SHOWN_CALL.findall(chunk):
                    self.first_shown.setdefault(int(incident), now)
        raise OSError("the stream ended")

    async def check_in(self) -> None:
        await self.requests.post("board/check-in/", {"live": True, "sound_on": True})

    async def ask_for_advice(self) -> None:
        await self.advice.fetch("GET /d/county/move-up-advice/")

    def close(self) -> None:
        for connection in (self.screens, self.requests, self.advice):
            connection.close()
