from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from departments.access import Actor, Permission
from departments.journal import Topic
from departments.pages import page
from departments.problems import NotAllowed, NotFound, Refused
from incidents.board.content import Boards
from incidents.board.screen import render_screen
from incidents.board.stations import station_for
from incidents.streams.grants import Grant
from incidents.streams.screens import ScreenStream
from incidents.streams.stream import respond, timed_frame


def _station(request: HttpRequest, actor: Actor) -> str | None:
    try:
        return station_for(actor, request.GET.get("station"))
    except NotAllowed:
        raise
    except Refused as refusal:
        raise NotFound(*refusal.problems) from None


@never_cache
@page(Permission.SEE_BOARD)
def board(request: HttpRequest, actor: Actor) -> HttpResponse:
    department, station = actor.department, _station(request, actor)
    content = Boards(department).content(station)
    query = {"station": station} if station else None
    values = {
        "board": content,
        "screen": render_screen(department, content, actor.role),
        "stream_url": reverse("board-screens", args=[department.slug], query=query),
        "now": timezone.now(),
    }
    return render(request, "board/page.html", values)


@require_safe
@page(Permission.SEE_BOARD)
def screens(request: HttpRequest, actor: Actor) -> HttpResponse:
    stream = ScreenStream(
        grant=Grant.of(request, actor),
        station=_station(request, actor),
        people_stamp=actor.department.stamps.get(Topic.PEOPLE),
    )
    return respond(request, timed_frame("ready"), stream)


urlpatterns = [
    path("board/", board, name="board"),
    path("board/screens/", screens, name="board-screens"),
]
