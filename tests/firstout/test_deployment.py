"""The files in deploy/, run as they stand but for their paths and ports."""

import os
import shlex
import shutil
import ssl
import subprocess
import sys
from configparser import ConfigParser
from contextlib import ExitStack, suppress
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect

from tests.support import missing
from tests.support.browser import sign_in
from tests.support.server import ROOT, Server, free_port, wait_for

DEPLOY = ROOT / "deploy"


def command_of(unit):
    parser = ConfigParser(interpolation=None)
    parser.read(DEPLOY / unit)
    program, *arguments = shlex.split(
        parser["Service"]["ExecStart"].replace("%i", "1").replace("%%", "%")
    )
    start = {"firstout": ["manage.py"], "celery": ["-m", "celery"]}[Path(program).name]
    return [*start, *arguments]


def run_until_done(stack, command, **options):
    process = stack.enter_context(subprocess.Popen(command, **options))
    stack.callback(process.terminate)


def start_nginx(stack, folder, upstream):
    nginx = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin") or missing(
        "nginx is not installed"
    )
    certificate = (
        "-x509 -newkey rsa:2048 -nodes -keyout privkey.pem -out fullchain.pem -subj /CN=test"
    )
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(
        ["openssl", "req", *certificate.split(), *names],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    port = free_port()
    site = (DEPLOY / "nginx.conf").read_text()
    site = site.replace(":8000", f":{upstream}").replace("listen 443", f"listen 127.0.0.1:{port}")
    site = site.replace("/etc/ssl/firstout", str(folder)).replace("/var/log/nginx", str(folder))
    spools = "".join(
        f"{kind}_temp_path {folder};" for kind in "client_body proxy fastcgi uwsgi scgi".split()
    )
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}\n"
        f"http {{ access_log off; {spools}\n{site} }}"
    )
    run_until_done(stack, [nginx, "-e", folder / "error.log", "-c", folder / "nginx.conf"])
    return f"https://127.0.0.1:{port}"


@pytest.fixture
def deployed(demo_backup, postgres_url, redis_server, tmp_path):
    _, _, *options = command_of("firstout-web.service")
    options = options[: options.index("--port")]
    server = Server(
        tmp_path / "data", *options, DATABASE_URL=postgres_url, REDIS_URL=redis_server.url
    )
    server.run("restore", demo_backup)
    with ExitStack() as stack:
        stack.callback(server.stop)
        server.start()
        for unit in ("firstout-worker@.service", "firstout-beat.service"):
            run_until_done(stack, [sys.executable, *command_of(unit)], cwd=ROOT, env=server.env)
        server.url = start_nginx(stack, tmp_path, server.port)
        yield server


def test_a_board_is_live_through_tls_with_four_web_processes_a_worker_and_beat(
    deployed, window, tmp_path
):
    token = deployed.run("token", "chief").stdout.strip()
    with httpx.Client(
        base_url=f"{deployed.url}/api/v1/departments/stoney-point/",
        headers={"Authorization": f"Bearer {token}"},
        verify=ssl.create_default_context(cafile=tmp_path / "fullchain.pem"),
        timeout=60,
    ) as api:

        def worker_is_running():
            with suppress(httpx.TransportError):
                return api.get("system-status/").json()["parts"][1]["ok"]

        wait_for(worker_is_running, 90)
        page = window(ignore_https_errors=True)
        sign_in(page, deployed, "member")
        assert all(cookie["secure"] for cookie in page.context.cookies())
        page.goto(f"{deployed.url}/d/stoney-point/board/")
        expect(page.locator("body")).to_contain_text("1331")

        call = {"call_type": "STRUCTURE", "zones": ["area-13"], "address": "12 Example Lane"}
        assert api.post("incidents/", json=call).status_code == 201
        expect(page.locator("body")).to_contain_text("12 Example Lane")

        link = api.post("members/member/password-link/").json()["link"]
        assert link.startswith(deployed.url)
        assert api.get(link).status_code == 200
    logs = (tmp_path / "firstout.log").read_text() + deployed.log.read_text()
    assert not any(
        secret in logs for secret in (token, link.partition("code=")[2], deployed.password)
    )
