"""How soon open boards hear of a dispatch, and what they cost: `python -m benchmarks.boards`."""

import resource
import selectors
import socket
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import httpx
import psutil

from tests.support.server import Server

SLUG = "stoney-point"
STATIONS = ("13", "19")
CALL = {"call_type": "STRUCTURE", "zones": ["area-13"]}
"""It sends units from both stations, so every board has to change."""
DISPATCHES = 25


class Clients:
    """Raw sockets, so that the time measured is the server's."""

    def __init__(self, server: Server, path: str, credential: str, sign: bytes) -> None:
        self.server, self.path, self.credential, self.sign = server, path, credential, sign
        self.selector = selectors.DefaultSelector()
        self.sockets: list[socket.socket] = []

    @contextmanager
    def opened(self, count: int) -> Iterator["Clients"]:
        while len(self.sockets) < count:
            batch = [self._open(STATIONS[number % 2]) for number in range(100)]
            self.sockets += batch
            self.wait_for(b"event: ready", batch)
        try:
            yield self
        finally:
            while self.sockets:
                self.selector.unregister(self.sockets[-1])
                self.sockets.pop().close()

    def _open(self, station: str) -> socket.socket:
        client = socket.create_connection(("127.0.0.1", self.server.port))
        head = f"GET {self.path}?station={station} HTTP/1.1\r\nHost: localhost\r\n"
        client.sendall(f"{head}{self.credential}\r\n\r\n".encode())
        self.selector.register(client, selectors.EVENT_READ)
        return client

    def wait_for(self, sign: bytes, clients: list[socket.socket]) -> None:
        waiting = dict.fromkeys(clients, b"")
        deadline = time.monotonic() + 60
        while waiting:
            assert time.monotonic() < deadline, f"{len(waiting)} clients never got {sign!r}"
            for key, _ in self.selector.select(1):
                data = key.fileobj.recv(2**18)
                if key.fileobj in waiting:
                    waiting[key.fileobj] += data
                    if sign in waiting[key.fileobj]:
                        del waiting[key.fileobj]

    def drain(self) -> None:
        while ready := self.selector.select(0.2):
            for key, _ in ready:
                key.fileobj.recv(2**18)


def dispatch_time(api: httpx.Client, clients: Clients) -> float:
    """The median milliseconds from sending the request to having its reply and every alert."""
    times = []
    for _ in range(DISPATCHES):
        clients.drain()
        started = time.perf_counter()
        incident = api.post("incidents/", json=CALL).raise_for_status().json()
        clients.wait_for(clients.sign, clients.sockets)
        times.append(time.perf_counter() - started)
        api.post(f"incidents/{incident['id']}/close/").raise_for_status()
    return statistics.median(times) * 1000


def session_cookie(server: Server) -> str:
    with httpx.Client(base_url=server.url) as browser:
        token = browser.get("/login/").cookies["csrftoken"]
        form = {"username": "officer", "password": server.password, "csrfmiddlewaretoken": token}
        browser.post("/login/", data=form)
        return f"Cookie: sessionid={browser.cookies['sessionid']}"


def footprint(server: Server) -> tuple[float, int, int]:
    process = psutil.Process(server.process.pid)
    connections = sum(file.path.endswith(".sqlite3-wal") for file in process.open_files())
    return process.memory_info().rss / 1e6, process.num_threads(), connections


def measure(server: Server) -> None:
    api = server.api(SLUG)
    token = f"Authorization: {api.headers['Authorization']}"
    events = Clients(server, f"/api/v1/departments/{SLUG}/events/", token, b"incident.dispatched")
    boards = Clients(server, f"/d/{SLUG}/board/screens/", session_cookie(server), b"alerting")

    dispatch_time(api, events)
    alone = dispatch_time(api, events)
    before = footprint(server)
    print(f"A dispatch with no board open: {alone:.1f} ms")
    for name, clients in (("event streams", events), ("board pages", boards)):
        with clients.opened(200):
            last = dispatch_time(api, clients)
            few = footprint(server)
        print(f"To the last of 200 {name}: {last:.1f} ms, {last / alone:.1f} times (target 3)")

    with boards.opened(2000):
        api.post("incidents/", json=CALL).raise_for_status()
        boards.wait_for(boards.sign, boards.sockets)
        many = footprint(server)
    print(f"2,000 board pages add {many[0] - before[0]:.0f} MB (target under 100)")
    for index, name in ((1, "Threads"), (2, "Database connections")):
        print(f"{name}: {few[index]} with 200 open, {many[index]} with 2,000 (target none each)")


def main() -> None:
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 8192), most))
    with tempfile.TemporaryDirectory() as data:
        server = Server(data, "--demo").start()
        try:
            measure(server)
        finally:
            server.stop()


if __name__ == "__main__":
    main()
