"""PostgreSQL and Redis that belong to one test."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
import redis

from tests.support import missing
from tests.support.server import free_port, wait_for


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


class PostgresServer:
    """A cluster of its own, in a temporary folder."""

    def __init__(self):
        found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        initdb = (
            shutil.which("initdb")
            or (found and found[-1])
            or missing("PostgreSQL is not installed")
        )
        self.bin = Path(initdb).resolve().parent
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="firstout-pg-")), free_port()
        self.url = f"postgresql://firstout@127.0.0.1:{self.port}/postgres"
        # PostgreSQL refuses to run as root.
        self.user = "nobody" if getattr(os, "geteuid", lambda: 1)() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run("initdb", "--username=firstout", "--auth=trust", "--encoding=UTF8", "--no-sync")

    def _run(self, program, *arguments, check=True):
        command = [self.bin / program, "-D", self.folder / "data", *arguments]
        subprocess.run(
            command, cwd=self.folder, user=self.user, check=check, stdout=subprocess.DEVNULL
        )

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -k {self.folder} -N 200"
        self._run("pg_ctl", "-w", "-l", self.folder / "log", "-o", options, "start")
        return self

    def crash(self):
        self._run("pg_ctl", "-m", "immediate", "stop", check=False)

    def remove(self):
        self.crash()
        shutil.rmtree(self.folder, ignore_errors=True)


@pytest.fixture
def postgres_server():
    """Its own cluster, so that the test may crash it."""
    running = PostgresServer().start()
    yield running
    running.remove()
