"""Run a command beside a throwaway PostgreSQL: python -m tests.with_services scripts/test

With --everywhere, the whole suite uses it, and its servers use Redis too.
"""

import os
import subprocess
import sys

from tests.support.services import PostgresServer


def main(arguments):
    everywhere = arguments[0] == "--everywhere"
    postgres = PostgresServer().start()
    env = os.environ | {
        "FIRSTOUT_TEST_POSTGRES_URL": postgres.url,
        "FIRSTOUT_TEST_DATABASE_URL": postgres.url if everywhere else "",
    }
    try:
        return subprocess.run(arguments[everywhere:], env=env).returncode
    finally:
        postgres.remove()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
