"""Run boards are sent their whole screen whenever it changes, and never ask for it.

Each screen is drawn once however many show it, and no web thread is used. A board that comes back
after any time away has caught up with its first message.
"""

import json
import time
from collections import defaultdict
from dataclasses import dataclass

from departments.access import Role
from departments.journal import Topic
from departments.models import Department
from incidents.board.content import Boards
from incidents.board.replies import BoardContent
from incidents.board.screen import render_screen
from incidents.streams.pump import POLL_SECONDS, Pump
from incidents.streams.stream import Stream, frame

OVERVIEW_REST = 15
"""How many times as long as it took to draw a department's board passes before the next."""


@dataclass(frozen=True, eq=False)
class _Screen:
    content: BoardContent
    message: bytes


@dataclass(eq=False, kw_only=True)
class ScreenStream(Stream):
    showing: _Screen | None = None
    stamps: dict[str, str] | None = None
    """The department's, when `showing` was last found to be right."""


class ScreenPump(Pump[ScreenStream]):
    rest = 1.0

    def __init__(self) -> None:
        super().__init__()
        self._boards: dict[int, Boards] = {}
        self._overview_due: dict[int, float] = {}

    def fill(self, department: Department, streams: list[ScreenStream], *, is_round: bool) -> None:
        alike = defaultdict(list)
        for stream in streams:
            if is_round or stream.stamps != department.stamps:
                alike[stream.station, stream.grant.role].append(stream)
        if not alike:
            return
        # A round starts afresh, so that nothing stays wrong for longer than one.
        earlier = None if is_round else self._boards.get(department.pk)
        boards = self._boards[department.pk] = Boards(department, earlier)
        overviews = {key[1]: alike.pop(key) for key in list(alike) if key[0] is None}
        # The stations with news of a call are drawn first, and the department's large board last.
        news = {key for key, group in alike.items() if _has_news(boards, group)}
        for key in sorted(alike, key=lambda key: key not in news):
            if is_round or key in news or _more_than_calls_changed(department, alike[key]):
                self._update(boards, *key, alike[key])
            for stream in alike[key]:
                stream.stamps = department.stamps
        if overviews:
            self._update_overviews(boards, overviews, is_round)

    def _update_overviews(
        self, boards: Boards, by_role: dict[Role, list[ScreenStream]], is_round: bool
    ) -> None:
        """Every call changes the department's board, so a storm must not spend all on that."""
        department, started = boards.department, time.thread_time()
        wait = self._overview_due.get(department.pk, 0) - time.monotonic()
        if wait > 0 and not is_round:
            self.wake_in(wait)
            return
        for role, streams in by_role.items():
            self._update(boards, None, role, streams)
            for stream in streams:
                stream.stamps = department.stamps
        pause = min(POLL_SECONDS, (time.thread_time() - started) * OVERVIEW_REST)
        self._overview_due[department.pk] = time.monotonic() + pause

    def _update(
        self, boards: Boards, station: str | None, role: Role, streams: list[ScreenStream]
    ) -> None:
        content = boards.content(station)
        shown = {stream.showing for stream in streams}
        screen = next((old for old in shown if old and old.content == content), None)
        if screen is None:
            html = render_screen(boards.department, content, role)
            screen = _Screen(content, frame(json.dumps({"html": html}), event="screen"))
        self.send((stream for stream in streams if stream.showing is not screen), screen.message)
        for stream in streams:
            stream.showing = screen


def _has_news(boards: Boards, streams: list[ScreenStream]) -> bool:
    calls = boards.calls(streams[0].station)
    shown = {stream.showing for stream in streams}
    return any(screen is None or screen.content.incidents != calls for screen in shown)


def _more_than_calls_changed(department: Department, streams: list[ScreenStream]) -> bool:
    """What another station's call does to this one, as through a shared crew, waits for a round."""
    topics = (Topic.FLEET, Topic.ROSTER, Topic.PLANS)
    return any(
        (stream.stamps or {}).get(topic) != department.stamps.get(topic)
        for stream in streams
        for topic in topics
    )
