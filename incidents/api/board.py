from django.urls import path
from django.utils import timezone
from pydantic import Field

from departments.access import Actor, Permission
from departments.rest import DepartmentView, route
from departments.values import Code, Value
from incidents.board.content import Boards
from incidents.board.replies import Board
from incidents.board.sessions import stay_signed_in
from incidents.board.stations import station_for
from incidents.services.tablets import CheckIn, check_in


class BoardQuery(Value):
    station: Code | None = Field(None, description="Without it, the whole department's board.")


class RunBoard(DepartmentView):
    @route(Permission.SEE_BOARD)
    def get(self, actor: Actor, query: BoardQuery) -> Board:
        """What a run board shows. A tablet always gets its own station's."""
        department = actor.department
        content = Boards(department).content(station_for(actor, query.station))
        return Board(**dict(content), now=timezone.now(), sequence=department.sequence)


class BoardCheckIn(DepartmentView):
    @route(Permission.SEE_BOARD)
    def post(self, actor: Actor, body: CheckIn) -> None:
        """List the calling tablet as online. Repeat it every 20 seconds."""
        if check_in(actor, body) and self.request.auth is None:
            stay_signed_in(self.request)


urlpatterns = [
    path("board/", RunBoard.as_view(), name="board"),
    path("board/check-in/", BoardCheckIn.as_view(), name="board-check-in"),
]
