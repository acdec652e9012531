"""Redis tells the other processes of a commit. It only saves them waiting for their next poll."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

import redis

logger = logging.getLogger(__name__)

CHANNEL = "firstout.commits"
TIMEOUT_SECONDS = 2.0


class Relay:
    """Only its own threads talk to Redis, so a Redis that is down or hung holds up no write."""

    def __init__(self, url: str) -> None:
        self._redis: Any = redis.Redis.from_url(
            url,
            socket_timeout=TIMEOUT_SECONDS,
            socket_connect_timeout=TIMEOUT_SECONDS,
            socket_keepalive=True,
            health_check_interval=10,
        )
        self._unsent: set[int] = set()
        self._stirred = threading.Event()
        self._started: set[str] = set()
        self._lock = threading.Lock()
        self._is_down = False

    def announce(self, department_id: int) -> None:
        self._unsent.add(department_id)
        self._stirred.set()
        self._keep_running("relay-out", self._publish)

    def listen(self, hear: Callable[[int], None]) -> None:
        self._keep_running("relay-in", lambda: self._subscribe(hear))

    def _publish(self) -> None:
        while self._stirred.wait():
            self._stirred.clear()
            while self._unsent:
                self._redis.publish(CHANNEL, self._unsent.pop())
                self._is_down = False

    def _subscribe(self, hear: Callable[[int], None]) -> None:
        with self._redis.pubsub(ignore_subscribe_messages=True) as subscription:
            subscription.subscribe(CHANNEL)
            while True:
                message = subscription.get_message(timeout=TIMEOUT_SECONDS)
                if message and message["data"].isdigit():
                    hear(int(message["data"]))

    def _keep_running(self, name: str, work: Callable[[], None]) -> None:
        def persist() -> None:
            while True:
                try:
                    work()
                except Exception as error:
                    if not self._is_down:
                        logger.warning("Boards are polling: Redis gave %s", type(error).__name__)
                    self._is_down = True
                    time.sleep(TIMEOUT_SECONDS)

        with self._lock:
            if name not in self._started:
                self._started.add(name)
                threading.Thread(target=persist, name=name, daemon=True).start()
