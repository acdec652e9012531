"""One generated county, with a database and a server of its own."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import psutil

from tests.support.county.ground import CountyMap
from tests.support.server import ROOT, Server

API = "/api/v1/departments/county/"


class Site:
    def __init__(self, stations: int, folder: Path, processes: int, env: dict[str, str]) -> None:
        self.stations, self.ground, self.processes = stations, CountyMap(stations), processes
        self.server = Server(
            folder / "data", "--processes", str(processes), FIRSTOUT_NIGHTLY_BACKUP="0", **env
        )
        self.token = ""
        self.boards: list[dict[str, str]] = []

    def build(self, keep: Path | None) -> str:
        """Returns a line that says what the database holds."""
        data, kept = self.server.data, keep and keep / str(self.stations)
        if kept and kept.exists():
            shutil.copytree(kept, data)
        else:
            data.mkdir()
            (data / "built.json").write_text(json.dumps(self.inside("build", str(self.stations))))
            if kept:
                shutil.copytree(data, kept)
        built = json.loads((data / "built.json").read_text())
        self.token, self.boards = built["token"], built["boards"]
        return ", ".join(f"{count:,} {name}" for name, count in built["counts"].items())

    def inside(self, *arguments: str) -> Any:
        """Run a step of `inside.py` on this county's database."""
        command = [sys.executable, "-m", "benchmarks.county.inside", *arguments]
        return json.loads(subprocess.check_output(command, cwd=ROOT, env=self.server.env))

    def serving(self) -> "Site":
        if self.server.process is None:
            self.server.start()
        return self

    def cpu_seconds(self) -> float:
        """Of the server and the processes that it started, which leaves out PostgreSQL."""
        server = psutil.Process(self.server.process.pid)
        return sum(sum(p.cpu_times()[:2]) for p in [server, *server.children(recursive=True)])
