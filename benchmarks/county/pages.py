"""Queries and times of every page and REST list, on both counties."""

from concurrent.futures import ThreadPoolExecutor

from benchmarks.county.site import Site

SLOWEST = 10
LEFT_OUT = (
    *("/past-responses/", "/history/responses/", "/report/"),
    *("/department-file/", "/plan-check/"),
)
"""Each works through a whole history or schedule. The query-count test has them."""


def compare(small_site: Site, large_site: Site) -> None:
    with ThreadPoolExecutor() as pool:
        small, large = pool.map(
            lambda site: site.inside("pages", *LEFT_OUT), [small_site, large_site]
        )
    grown = [route for route in large if large[route]["queries"] > small[route]["queries"]]
    print(
        f"\n{len(large)} pages and lists: {len(grown)} make more queries on the county (target 0)"
    )
    for route in grown:
        print(f"  {route}: {small[route]['queries']} queries, then {large[route]['queries']}")
    print(f"Left out: {', '.join(LEFT_OUT)}")
    slow = sum(cost["seconds"] > 1 for cost in large.values())
    print(f"{slow} take over a second on the county. The slowest, and their first request:")
    for route in sorted(large, key=lambda route: -large[route]["first_seconds"])[:SLOWEST]:
        cost = large[route]
        print(f"  {cost['seconds']:6.2f} s {cost['first_seconds']:6.2f} s  {route}")
