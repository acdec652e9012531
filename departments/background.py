"""Celery messages are only nudges. Due work lives in rows, which sweeps go over."""

import logging
from collections.abc import Callable
from typing import Any

from celery import shared_task

logger = logging.getLogger(__name__)

SWEEPS: dict[str, float] = {}
"""By task name, the seconds between runs. Beat's schedule is made from this."""


def sweep(seconds: float) -> Callable[[Callable[[], None]], Any]:
    """Make a task that beat runs this often. It must be safe to repeat and to run twice at once."""

    def decorate(function: Callable[[], None]) -> Any:
        name = f"{function.__module__}.{function.__name__}"
        SWEEPS[name] = seconds
        return shared_task(name=name)(function)

    return decorate


def nudge(task: Any, *args: object) -> None:
    """Ask for a task to run now. If the broker is down, a sweep does the work later."""
    try:
        task.apply_async(args)
    except Exception as error:
        logger.warning("Could not queue %s: %s", task.name, type(error).__name__)
