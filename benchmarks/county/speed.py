"""A recommendation and a dispatch over REST. The counties take turns, to share any busy moment."""

import json
import statistics
import time
from collections import defaultdict
from http.client import HTTPConnection

from benchmarks.county.site import API, Site

ROUNDS = 300
WARM_UP = 30


class Desk:
    def __init__(self, site: Site) -> None:
        self.connection = HTTPConnection("127.0.0.1", site.server.port, timeout=60)
        self.headers = {"Authorization": f"Bearer {site.token}", "Content-Type": "application/json"}
        self.calls = site.ground.calls()
        self.times: dict[str, list[float]] = defaultdict(list)

    def post(self, name: str, path: str, body: dict) -> dict:
        started = time.perf_counter()
        self.connection.request("POST", API + path, json.dumps(body).encode(), self.headers)
        response = self.connection.getresponse()
        content = response.read()
        self.times[name].append(time.perf_counter() - started)
        assert response.status in (200, 201), content
        return json.loads(content)

    def run_a_call(self) -> None:
        call = next(self.calls)
        self.post("Recommendation", "recommendations/", call)
        incident = self.post("Dispatch", "incidents/", call)
        assert incident["units"] and not incident["shortfalls"], incident
        self.post("Closing", f"incidents/{incident['id']}/close/", {})


def compare(small: Site, large: Site) -> None:
    desks = [Desk(small), Desk(large)]
    for _ in range(WARM_UP + ROUNDS):
        for desk in desks:
            desk.run_a_call()
    print(f"\nMedians of {ROUNDS} calls, on the tenth and then on the county:")
    for name in ("Recommendation", "Dispatch"):
        tenth, county = (statistics.median(desk.times[name][WARM_UP:]) * 1000 for desk in desks)
        print(f"  {name}: {tenth:.1f} ms, {county:.1f} ms, {county / tenth:.2f} times (target 2)")
