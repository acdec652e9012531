"""Queries and times of every page and REST list, on both counties."""

from concurrent.futures import ThreadPoolExecutor

from benchmarks.county.site import Site

SLOWEST = 12


def compare(small_site: Site, large_site: Site) -> None:
    with ThreadPoolExecutor() as pool:
        small, large = pool.map(lambda site: site.inside("pages"), [small_site, large_site])
    refused = [route for route, cost in large.items() if cost["status"] >= 400]
    grown = [route for route in large if large[route]["queries"] > small[route]["queries"]]
    count = len(large) - len(refused)
    print(f"\n{count} pages and lists: {len(grown)} make more queries on the county (target 0)")
    for route in grown:
        print(f"  {route}: {small[route]['queries']} queries, then {large[route]['queries']}")
    with_arguments = {route.partition("?")[0] for route in large if route not in refused}
    for route in refused:
        if route not in with_arguments:
            print(f"  Not measured, as it answered {large[route]['status']}: {route}")
    slow = sum(cost["seconds"] > 1 for cost in large.values())
    print(f"{slow} take over a second of processor time on the county. The slowest:")
    print("    First  After a call")
    for route in sorted(large, key=lambda route: -_slower(large[route]))[:SLOWEST]:
        cost = large[route]
        print(f"  {cost['first_seconds']:5.2f} s  {cost['seconds']:10.2f} s  {route}")


def _slower(cost: dict[str, float]) -> float:
    return max(cost["first_seconds"], cost["seconds"])
