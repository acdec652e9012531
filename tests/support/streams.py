"""Reading server-sent events, and a proxy that treats them badly."""

import json
import select
import socket
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass


@dataclass
class Message:
    event: str
    id: int | None
    data: dict


def messages_in(lines):
    fields = {}
    for line in lines:
        if line:
            name, _, value = line.partition(": ")
            fields[name] = value
            continue
        if "data" in fields:
            number = int(fields["id"]) if "id" in fields else None
            yield Message(fields.get("event", "message"), number, json.loads(fields["data"]))
        fields = {}


@contextmanager
def following(client, path="events/", **options):
    """The messages of a stream that an httpx client opens, for up to a minute."""
    deadline = time.monotonic() + 60

    def lines(response):
        for line in response.iter_lines():
            assert time.monotonic() < deadline, "the awaited message never came"
            yield line

    with client.stream("GET", path, **options) as response:
        assert response.status_code == 200, response.read()
        messages = messages_in(lines(response))
        assert next(messages).event == "ready"
        yield messages


def next_of(messages, event="message", **wanted):
    return next(m for m in messages if m.event == event and wanted.items() <= m.data.items())


class Proxy:
    """Forwards to a local port. It forgets an idle connection without telling either end."""

    def __init__(self, port, idle_seconds):
        self.target, self.idle_seconds = port, idle_seconds
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.listener.getsockname()[1]}"
        self.streams_opened = 0
        self._streams, self._forgotten, self._sockets = set(), set(), [self.listener]
        threading.Thread(target=self._accept, daemon=True).start()

    def forget_streams(self):
        self._forgotten |= self._streams

    def close(self):
        for end in self._sockets:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self.listener.accept()
                server = socket.create_connection(("127.0.0.1", self.target))
                self._sockets += [client, server]
                threading.Thread(target=self._relay, args=(client, server), daemon=True).start()

    def _relay(self, client, server):
        with suppress(OSError, ValueError):
            while ready := select.select([client, server], [], [], self.idle_seconds)[0]:
                data = ready[0].recv(65536)
                if client in self._forgotten:
                    return
                if not data:
                    break
                if b"content-type: text/event-stream" in data:
                    self._streams.add(client)
                    self.streams_opened += 1
                (server if ready[0] is client else client).sendall(data)
            if client not in self._streams or ready:
                client.shutdown(socket.SHUT_RDWR)
                server.shutdown(socket.SHUT_RDWR)
