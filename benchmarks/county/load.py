"""Dispatches on a fixed beat, whether or not the server keeps up, with every board open."""

import asyncio
import json
import resource
import statistics
import time
from collections import Counter, defaultdict
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress

from benchmarks.county.clients import ADVICE_EVERY, CHECK_IN_EVERY, Board, Connection
from benchmarks.county.site import Site

CALL_SECONDS = 2
"""From a dispatch's reply to closing it. At 50 a second, that adds 100 to the open calls."""
CONNECTIONS = 64
SETTLE_SECONDS = 2


class Load:
    def __init__(self, site: Site) -> None:
        port = site.server.port
        self.site = site
        self.boards = [Board(port, **board) for board in site.boards]
        self.desks = [
            Connection(port, f"Authorization: Bearer {site.token}") for _ in range(CONNECTIONS)
        ]
        self.free: asyncio.LifoQueue[Connection] = asyncio.LifoQueue()
        for desk in self.desks:
            self.free.put_nowait(desk)
        self.errors: Counter[str] = Counter()
        self.sent: list[tuple[float, float, dict]] = []
        """When each dispatch was due, when it was answered, and its incident."""

    async def attempt(self, name: str, action: Awaitable[None]) -> None:
        try:
            await action
        except (OSError, EOFError) as error:
            self.errors[f"{name}: {str(error) or type(error).__name__}"] += 1

    async def post(self, path: str, body: dict) -> dict:
        desk = await self.free.get()
        try:
            return json.loads(await desk.post(path, body))
        finally:
            self.free.put_nowait(desk)

    async def run_call(self, due: float, call: dict) -> None:
        await asyncio.sleep(due - time.monotonic())
        incident = await self.post("incidents/", call)
        self.sent.append((due, time.monotonic(), incident))
        await asyncio.sleep(CALL_SECONDS)
        await self.post(f"incidents/{incident['id']}/close/", {})

    async def repeat(
        self, name: str, action: Callable[[], Awaitable[None]], every: float, phase: float
    ) -> None:
        await asyncio.sleep(every * phase)
        while True:
            await asyncio.gather(self.attempt(name, action()), asyncio.sleep(every))

    async def run(self, rate: int, seconds: int) -> None:
        boards, calls = self.boards, self.site.ground.calls()
        running = [asyncio.create_task(self.attempt("stream", b.follow())) for b in boards]
        async with asyncio.timeout(60):
            await asyncio.gather(*(board.is_drawn.wait() for board in boards))
            await asyncio.gather(*(board.check_in() for board in boards[:5]))
            for _ in range(3 * self.site.processes):
                await asyncio.gather(*(self.post("recommendations/", next(calls)) for _ in "abc"))
        county = [board for board in boards if not board.station]
        chores = [
            self.repeat("check-in", board.check_in, CHECK_IN_EVERY, n / len(boards))
            for n, board in enumerate(boards)
        ] + [
            self.repeat("advice", board.ask_for_advice, ADVICE_EVERY, n / len(county))
            for n, board in enumerate(county)
        ]
        running += map(asyncio.create_task, chores)
        start, cpu = time.monotonic(), self.site.cpu_seconds()
        beat = (self.run_call(start + n / rate, next(calls)) for n in range(rate * seconds))
        try:
            async with asyncio.timeout(seconds + 30):
                await asyncio.gather(*(self.attempt("call", call) for call in beat))
        except TimeoutError:
            self.errors["calls were still unfinished 30 s after the last was due"] += 1
        self.cores = (self.site.cpu_seconds() - cpu) / (time.monotonic() - start)
        self.took = max((answered for _, answered, _ in self.sent), default=start + seconds) - start
        await asyncio.sleep(SETTLE_SECONDS)
        for task in running:
            task.cancel()
        for client in [*self.desks, *boards]:
            client.close()

    def report(self) -> None:
        count, units = len(self.sent), sum(len(incident["units"]) for *_, incident in self.sent)
        short = sum(bool(incident["shortfalls"]) for *_, incident in self.sent)
        print(f"  {count:,} dispatched in {self.took:.1f} s: {count / self.took:.1f} a second")
        print(f"  {units:,} units sent, and {short} calls short of any")
        print(f"  Errors: {self.errors.total()} (target 0)")
        for error, times in self.errors.most_common(5):
            print(f"    {times} × {error}")
        print(f"  To the reply: {_spread([answered - due for due, answered, _ in self.sent])}")
        at_station = defaultdict(list)
        for board in self.boards:
            at_station[board.station].append(board)
        owed = defaultdict(list)
        for due, _, incident in self.sent:
            for station in {"", *(unit["station"] for unit in incident["units"])}:
                for board in at_station[station]:
                    shown = board.first_shown.get(incident["id"])
                    owed["station" if station else "county"].append(shown and shown - due)
        for kind, waits in sorted(owed.items(), reverse=True):
            seen = [wait for wait in waits if wait]
            missed = f"{len(waits) - len(seen):,} of {len(waits):,} closed before they were shown"
            print(f"  To the {kind} boards: {_spread(seen)}; {missed}")
        silence = max(board.longest_silence for board in self.boards)
        print(f"  Longest silence on a board: {silence:.1f} s. Server CPU: {self.cores:.2f} cores")


def _spread(seconds: Sequence[float]) -> str:
    if len(seconds) < 2:
        return "too few to say"
    cuts = statistics.quantiles(seconds, n=100, method="inclusive")
    return f"median {cuts[49] * 1000:,.0f} ms, 99th percentile {cuts[98] * 1000:,.0f} ms"


def hold(site: Site, rate: int, seconds: int) -> None:
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 8192), most))
    print(
        f"\n{rate} dispatches a second for {seconds} s, with {len(site.boards)} boards."
        f" Web processes: {site.processes}",
        flush=True,
    )
    load = Load(site)
    asyncio.run(load.run(rate, seconds))
    load.report()
