import argparse
import signal
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from benchmarks.county import load, pages, speed
from benchmarks.county.site import Site
from tests.support.services import PostgresServer, RedisServer

PARTS = ("speed", "pages", "load")
STATIONS = 200


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.county", description="Measure a county beside a tenth of one."
    )
    parser.add_argument("--only", choices=PARTS, action="append", help="run just this part")
    parser.add_argument(
        "--postgres", action="store_true", help="start a PostgreSQL and a Redis, and use them"
    )
    parser.add_argument("--processes", type=int, default=1, help="how many web processes")
    parser.add_argument("--seconds", type=int, default=60, help="how long the load lasts")
    parser.add_argument("--rate", type=int, default=50, help="dispatches a second")
    parser.add_argument("--keep", type=Path, help="keep the SQLite counties here for the next run")
    options = parser.parse_args()
    if options.keep and options.postgres:
        parser.error("--keep is for SQLite")
    if not (1 <= options.seconds <= 600 and 1 <= options.rate <= 200):
        parser.error("give 1 to 600 seconds, and a rate of 1 to 200")
    return options


def make_site(stations: int, options: argparse.Namespace, cleanup: ExitStack) -> Site:
    folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
    services = {}
    if options.postgres:
        postgres = PostgresServer()
        cleanup.callback(postgres.remove)
        redis = RedisServer(folder).start()
        cleanup.callback(redis.stop)
        services = {"DATABASE_URL": postgres.start().url, "REDIS_URL": redis.url}
    site = Site(stations, folder, options.processes, services)
    cleanup.callback(site.server.stop)
    return site


def main() -> None:
    options = read_options()
    parts = options.only or PARTS
    # So that the servers are stopped whatever ends the run.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with ExitStack() as cleanup:
        sizes = [STATIONS] if parts == ["load"] else [STATIONS // 10, STATIONS]
        sites = [make_site(stations, options, cleanup) for stations in sizes]
        started = time.monotonic()
        with ThreadPoolExecutor() as pool:
            for contents in pool.map(lambda site: site.build(options.keep), sites):
                print(contents)
        database = "PostgreSQL and Redis" if options.postgres else "SQLite"
        print(f"Ready in {time.monotonic() - started:.0f} s on {database}", flush=True)

        if "pages" in parts:
            pages.compare(*sites)
        if "speed" in parts:
            speed.compare(*(site.serving() for site in sites))
            sites[0].server.stop()
        if "load" in parts:
            load.hold(sites[-1].serving(), options.rate, options.seconds)


if __name__ == "__main__":
    main()
