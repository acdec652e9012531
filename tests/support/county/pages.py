"""Every page and REST list of a generated county, and what each costs."""

import time
from typing import NamedTuple

from django.db import connection
from django.urls import get_resolver

from incidents.models.calls import Incident

ROOTS = ("d/<slug:slug>/", "api/v1/departments/<slug:slug>/")
WITH_ARGUMENTS = (
    *("board/?station=1", "fleet/apparatus/E1/", "fleet/roster/apparatus/"),
    *("fleet/roster/stations/", "fleet/roster/lineups/", "fleet/roster/reserve-rules/"),
    *("plans/call-types/STRUCTURE/", "incidents/{incident}/", "incidents/?q=medical"),
)


class Cost(NamedTuple):
    status: int
    queries: int
    seconds: float
    first_seconds: float


def _routes(patterns, prefix=""):
    for entry in patterns:
        route = prefix + str(entry.pattern)
        yield from _routes(entry.url_patterns, route) if hasattr(entry, "url_patterns") else [route]


def paths_of(cast):
    """By the route, which is the same for any department. A new page is found by itself."""
    with cast.scope():
        incident = Incident.objects.latest("opened_at").pk
    found = [r for r in _routes(get_resolver().url_patterns) if r.startswith(ROOTS)]
    routes = [r for r in found if r.count("<") == 1] + [ROOTS[0] + r for r in WITH_ARGUMENTS]
    return {
        route.replace("<slug:slug>", "…"): "/"
        + route.replace("<slug:slug>", cast.slug).format(incident=incident)
        for route in routes
    }


def cost_of(client, path):
    """Of a second request, as the first fills the caches."""
    queries, times = [], []

    def counted(execute, sql, *rest):
        queries.append(sql)
        return execute(sql, *rest)

    for _ in range(2):
        queries.clear()
        started = time.perf_counter()
        with connection.execute_wrapper(counted):
            response = client.get(path)
            response.getvalue()
        times.append(time.perf_counter() - started)
    return Cost(response.status_code, len(queries), times[1], times[0])


def costs_of(cast, but=()):
    """For the chief, with calls open. Routes that take no plain GET are left out."""
    client = cast.client()
    paths = {r: path for r, path in paths_of(cast).items() if not r.endswith(tuple(but))}
    costs = {route: cost_of(client, path) for route, path in paths.items()}
    return {route: cost for route, cost in costs.items() if cost.status not in (400, 404, 405)}
