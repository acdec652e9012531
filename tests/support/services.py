"""A PostgreSQL database and a Redis server that belong to one test."""

import os
import shutil
import subprocess
from contextlib import suppress
from secrets import token_hex
from urllib.parse import urlsplit

import psycopg
import pytest
import redis

from tests.support import missing
from tests.support.server import free_port, wait_for


@pytest.fixture
def postgres_url():
    """A new, empty database on the server that FIRSTOUT_TEST_POSTGRES_URL names."""
    server = os.environ.get("FIRSTOUT_TEST_POSTGRES_URL") or missing(
        "FIRSTOUT_TEST_POSTGRES_URL names no PostgreSQL server"
    )
    name = f"firstout_test_{token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield urlsplit(server)._replace(path=f"/{name}").geturl()
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


class RedisServer:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        self.process = subprocess.Popen(
            ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""],
            cwd=self.folder,
            stdout=subprocess.DEVNULL,
        )
        wait_for(self._answers)
        return self

    def _answers(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()

    def stop(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def redis_server(tmp_path):
    """Its own process, so that the test may stop it."""
    shutil.which("redis-server") or missing("redis-server is not installed")
    running = RedisServer(tmp_path).start()
    yield running
    running.stop()
