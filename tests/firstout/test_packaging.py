"""The wheel must hold everything, because an installed FirstOut has no checkout to fall back on."""

import re
import subprocess
import sys
from zipfile import ZipFile

import httpx

from tests.support.server import ROOT, Server


def test_the_wheel_serves_the_demo_away_from_the_checkout(tmp_path):
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target",
        "wheel",
        "--directory",
        tmp_path,
    ]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site"
    with ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    # What the installed command does. Its folder comes first on the path, ahead of the checkout.
    (site / "manage.py").write_text("from firstout.cli import main\nmain()\n")

    server = Server(tmp_path / "data", "--demo", folder=site).start()
    try:
        where = server.run("shell", "-v0", "-c", "import incidents; print(incidents.__file__)")
        assert where.stdout.startswith(str(site))
        with httpx.Client(base_url=server.url) as client:
            assets = re.findall(r'"(/static/[^"]+)"', client.get("/login/").text)
            assert len(assets) > 3
            assert {client.get(asset).status_code for asset in assets} == {200}
        with server.api("township") as api:
            assert api.post("recommendations/", json={"call_type": "MVC"}).status_code == 200
    finally:
        server.stop()
