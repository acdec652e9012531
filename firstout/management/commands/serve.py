from argparse import ArgumentParser
from typing import Any

import uvicorn
from django.core.management import call_command
from django.core.management.base import BaseCommand

from firstout import workers
from firstout.demo import load_demo


class Command(BaseCommand):
    help = "Migrate the database, then run the web server, the worker and beat."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="load the example departments")
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, demo: bool, host: str, port: int, **options: Any) -> None:
        call_command("migrate", verbosity=0, interactive=False)
        if demo:
            password = load_demo()
            self.stdout.write("Demo users: chief, officer, dispatcher, member")
            self.stdout.write(f"Password: {password}")
        self.stdout.write(f"FirstOut is at http://{host}:{port}/")
        self.stdout.flush()
        with workers.running():
            uvicorn.run(
                "firstout.asgi:application",
                host=host,
                port=port,
                log_config=None,
                access_log=False,
                timeout_graceful_shutdown=3,
            )
