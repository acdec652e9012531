"""Run boards are sent their whole screen whenever it changes, and never ask for it.

No web thread is used. A board that comes back after any time away has caught up with its first
message.
"""

import logging
import os
import time
from collections import defaultdict
from dataclasses import dataclass

from departments.models import Department
from incidents.board.painting import Order, Painter, Postponed, View
from incidents.board.studio import Studio, StudioLost
from incidents.streams.pump import Pump
from incidents.streams.stream import Stream, frame

logger = logging.getLogger(__name__)

MANY_VIEWS = 40
"""From a department with this many different screens open, another process draws."""
RETRY_SECONDS = 60


@dataclass(eq=False, kw_only=True)
class ScreenStream(Stream):
    showing: bytes | None = None


class ScreenPump(Pump[ScreenStream]):
    rest = 1.0

    def __init__(self) -> None:
        super().__init__()
        self._latest: dict[int, dict[View, bytes]] = {}
        self._painter: Painter | Studio = Painter()
        self._studio: Studio | None = None
        self._studio_due = 0.0

    def fill(self, department: Department, streams: list[ScreenStream], *, is_round: bool) -> None:
        alike = defaultdict(list)
        for stream in streams:
            alike[View(stream.station, stream.grant.role)].append(stream)
        opened = {View(s.station, s.grant.role) for s in streams if s.showing is None}
        order = Order(department, list(alike), opened, is_round)
        try:
            self._choose_painter(order)
            self._paint(order, alike)
        except StudioLost:
            logger.warning("The process that draws boards stopped. This one draws them for now.")
            self._do_without_studio()
            self._paint(order, alike)

    def _paint(self, order: Order, alike: dict[View, list[ScreenStream]]) -> None:
        known = self._latest.get(order.department.pk, {})
        latest = self._latest[order.department.pk] = {v: known[v] for v in alike if v in known}
        for result in self._painter.paint(order):
            if isinstance(result, Postponed):
                self.wake_in(result.seconds)
            else:
                latest[result.view] = frame(result.message, event="screen")
                self._show(alike[result.view], latest[result.view])
        # For the boards that are new, or that weren't reading when it was drawn.
        for view, streams in alike.items():
            self._show(streams, latest[view])

    def _show(self, streams: list[ScreenStream], message: bytes) -> None:
        if lacking := [stream for stream in streams if stream.showing != message]:
            self.send(lacking, message)
        for stream in streams:
            stream.showing = message

    def _choose_painter(self, order: Order) -> None:
        if self._studio:
            if self._studio.is_ready():
                self._painter = self._studio
        elif len(order.views) >= MANY_VIEWS and time.monotonic() >= self._studio_due:
            self._studio_due = time.monotonic() + RETRY_SECONDS
            if (os.cpu_count() or 1) > 1:
                self._studio = Studio(order)

    def _do_without_studio(self) -> None:
        if self._studio:
            self._studio.close()
        self._studio, self._painter = None, Painter()
