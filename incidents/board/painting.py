"""Drawing the screens that have changed, each once however many boards show it."""

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from departments.access import Role
from departments.journal import Topic
from departments.models import Department
from incidents.board.content import Boards
from incidents.board.replies import BoardContent
from incidents.board.screen import render_screen

OVERVIEW_REST = 15
"""How many times as long as it took to draw a department's board passes before the next."""
LONGEST_REST_SECONDS = 1.0


class View(NamedTuple):
    station: str | None
    role: Role


class Order(NamedTuple):
    department: Department
    views: list[View]
    """All that its boards show."""
    opened: set[View]
    """Those that a board has only now asked for."""
    is_round: bool


class Painted(NamedTuple):
    view: View
    message: str
    """The screen's HTML, in JSON."""


class Postponed(NamedTuple):
    """Something is left to draw. Order again after this long."""

    seconds: float


@dataclass
class _Screen:
    content: BoardContent
    stamps: dict[str, str]
    """The department's, when the content was last found to be right."""


@dataclass
class _Wall:
    """What is remembered of one department."""

    boards: Boards | None = None
    screens: dict[View, _Screen] = field(default_factory=dict)
    overview_due: float = 0.0


class Painter:
    def __init__(self) -> None:
        self._walls: dict[int, _Wall] = {}

    def paint(self, order: Order) -> Iterator[Painted | Postponed]:
        """Each view that differs from what this painter last gave. Call it in scope."""
        department, wall = order.department, self._walls.setdefault(order.department.pk, _Wall())
        screens = wall.screens = {v: wall.screens[v] for v in order.views if v in wall.screens}
        # Time alone changes a screen too, which these must not miss.
        owed = {v for v in order.views if order.is_round or v in order.opened or v not in screens}
        behind = [v for v in order.views if v in owed or screens[v].stamps != department.stamps]
        if not behind:
            return
        # A round starts afresh, so that nothing stays wrong for longer than one.
        boards = wall.boards = Boards(department, None if order.is_round else wall.boards)

        # The stations with news of a call are drawn first, and the department's large board last.
        stations = [view for view in behind if view.station is not None]
        news = {
            view
            for view in stations
            if view not in screens or screens[view].content.incidents != boards.calls(view.station)
        }
        for view in sorted(stations, key=lambda view: view not in news):
            if view in owed or view in news or _more_than_calls_changed(department, screens[view]):
                yield from _update(boards, screens, view)
            screens[view].stamps = department.stamps

        # Every call changes the department's board, so a storm must not spend all on that.
        if overviews := [view for view in behind if view.station is None]:
            wait, started = wall.overview_due - time.monotonic(), time.thread_time()
            if wait > 0 and owed.isdisjoint(overviews):
                yield Postponed(wait)
                return
            for view in overviews:
                yield from _update(boards, screens, view)
            rest = min(LONGEST_REST_SECONDS, (time.thread_time() - started) * OVERVIEW_REST)
            wall.overview_due = time.monotonic() + rest


def _update(boards: Boards, screens: dict[View, _Screen], view: View) -> Iterator[Painted]:
    content, shown = boards.content(view.station), screens.get(view)
    if shown is None or shown.content != content:
        html = render_screen(boards.department, content, view.role)
        yield Painted(view, json.dumps({"html": html}))
    screens[view] = _Screen(content, boards.department.stamps)


def _more_than_calls_changed(department: Department, screen: _Screen) -> bool:
    """What another station's call does to this one, as through a shared crew, waits for a round."""
    topics = (Topic.FLEET, Topic.ROSTER, Topic.PLANS)
    return any(screen.stamps.get(topic) != department.stamps.get(topic) for topic in topics)
