"""Celery's worker and beat, for as long as `firstout serve` runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Thread
from typing import Any

from celery.beat import EmbeddedService

from firstout.celery import app


@contextmanager
def running() -> Iterator[None]:
    celery: Any = app
    worker = celery.WorkController(
        app=app, pool_cls="threads", concurrency=3, prefetch_multiplier=0, without_heartbeat=True
    )
    Thread(target=worker.start, name="worker", daemon=True).start()
    beat: Any = EmbeddedService(app, max_interval=1, thread=True)
    beat.start()
    try:
        yield
    finally:
        beat.service.stop(wait=False)
