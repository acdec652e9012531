from django.apps import AppConfig

from departments.background import SWEEPS
from firstout.celery import app
from firstout.discovery import topics


class FirstOutConfig(AppConfig):
    name = "firstout"

    def ready(self) -> None:
        # Importing these registers their tasks, signal receivers and kinds of import.
        for package in ("tasks", "receivers", "importers"):
            list(topics(package))
        app.conf.beat_schedule = {
            # A sweep that waited out its own interval is superseded by the next one.
            name: {"task": name, "schedule": seconds, "options": {"expires": seconds * 2}}
            for name, seconds in SWEEPS.items()
        }
