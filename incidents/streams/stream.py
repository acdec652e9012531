"""One client's open response."""

import asyncio
import json
from dataclasses import dataclass, field

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from incidents.streams.grants import Grant

HAND_OFF = "firstout.hand_off"
"""The key, in an ASGI scope, of the function that takes a stream over."""
RETRY_MILLISECONDS = 2000
MOST_WAITING = 20


def frame(data: str, *, event: str = "", event_id: int | None = None) -> bytes:
    """`data` is JSON, and so a single line."""
    lines = [f"event: {event}"] if event else []
    if event_id is not None:
        lines.append(f"id: {event_id}")
    return "\n".join([*lines, f"data: {data}", "\n"]).encode()


def timed_frame(event: str, event_id: int | None = None, **more: object) -> bytes:
    now = timezone.now().isoformat(timespec="milliseconds")
    return frame(json.dumps({"now": now, **more}), event=event, event_id=event_id)


@dataclass(eq=False, kw_only=True)
class Stream:
    """Its methods belong to the event loop."""

    grant: Grant
    station: str | None
    """None for the whole department."""
    people_stamp: str | None
    """The department's, when the grant was last known to be good."""
    ended: bool = False
    _waiting: list[bytes] = field(default_factory=list)
    _stirred: asyncio.Event = field(default_factory=asyncio.Event)

    @property
    def is_clogged(self) -> bool:
        """A client that isn't reading is passed over, and catches up when it reads again."""
        return len(self._waiting) >= MOST_WAITING

    def put(self, chunk: bytes) -> None:
        if not self.ended:
            self._waiting.append(chunk)
            self._stirred.set()

    def end(self, last: bytes = b"") -> None:
        self.put(last)
        self.ended = True

    async def take(self) -> bytes:
        """All that is waiting, once there is any. Empty when the stream has ended."""
        if not self.ended:
            await self._stirred.wait()
        self._stirred.clear()
        chunk = b"".join(self._waiting)
        self._waiting.clear()
        return chunk


def respond(request: HttpRequest, opening: bytes, stream: Stream | None) -> HttpResponse:
    """Send `opening`, and then whatever `stream` is given.

    Under a plain WSGI server the response ends after the opening, and so clients poll.
    """
    if stream and (hand_off := request.META.get("asgi.scope", {}).get(HAND_OFF)):
        hand_off(stream)
    return HttpResponse(
        b"retry: %d\n%b" % (RETRY_MILLISECONDS, opening),
        "text/event-stream; charset=utf-8",
        headers={"Cache-Control": "no-cache, no-store, no-transform", "X-Accel-Buffering": "no"},
    )
