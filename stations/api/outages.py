from typing import Annotated, Literal

from django.urls import path
from pydantic import Field

from departments.access import Actor, Permission
from departments.journal import writing
from departments.rest import DepartmentView, ListQuery, Page, paginate, route
from departments.rest.replacing import require_nothing_lost
from departments.values import Code, Value
from stations import history
from stations.lookups import addressed, referred
from stations.models import Apparatus
from stations.replies import Downtime, Outage
from stations.services import outages
from stations.specs import OutageSpec, ReturnSpec


class UnitQuery(ListQuery):
    unit: Code | None = None
    """Only this unit's."""

    def apparatus(self) -> Apparatus | None:
        return referred(Apparatus, self.unit, "unit") if self.unit else None


class OutageQuery(UnitQuery):
    state: Literal["planned", "current", "over"] | None = None
    """Only those in this state now."""


class DowntimeQuery(Value):
    days: Annotated[int, Field(ge=1, le=36500)] = 365
    """How far back to look."""


class OutOfService(DepartmentView):
    @route(Permission.RUN_FLEET)
    def post(self, actor: Actor, unit: str, body: OutageSpec) -> Outage:
        """Place a unit out of service, now or for a planned window.

        A repeat or an overlap gets 409, naming the record that stands, and changes nothing.
        """
        return Outage.of(outages.record_outage(actor, unit, body))


class ReturnToService(DepartmentView):
    @route(Permission.RUN_FLEET)
    def post(self, actor: Actor, unit: str, body: ReturnSpec) -> Outage:
        """Return a unit to service. If it is in service, the answer is 409 and nothing changes."""
        return Outage.of(outages.return_to_service(actor, unit, body.reason))


class UnitDowntime(DepartmentView):
    @route(Permission.READ)
    def get(self, actor: Actor, unit: str, query: DowntimeQuery) -> Downtime:
        """A unit's time out of service in the last so many days."""
        return history.downtime(addressed(Apparatus, unit), query.days)


class Outages(DepartmentView):
    @route(Permission.READ)
    def get(self, actor: Actor, query: OutageQuery) -> Page[Outage]:
        """Out-of-service records, the latest entered first."""
        rows = history.outages(query.apparatus(), query.state)
        return paginate(self.request, query, rows, Outage.of)


class OneOutage(DepartmentView):
    @route(Permission.READ)
    def get(self, actor: Actor, id: int) -> Outage:
        """One out-of-service record."""
        return Outage.of(outages.outage_numbered(id))

    @route(Permission.RUN_FLEET)
    def put(self, actor: Actor, id: int, body: OutageSpec) -> Outage:
        """Change a record that isn't over. Without `starts_at`, its start stays."""
        with writing(actor, Permission.RUN_FLEET):
            current = Outage.of(outages.outage_numbered(id))
            self.require_match(current)
            require_nothing_lost(current.model_copy(update={"starts_at": None}), body)
            outages.change_outage(actor, id, body)
            return Outage.of(outages.outage_numbered(id))

    @route(Permission.RUN_FLEET)
    def delete(self, actor: Actor, id: int) -> None:
        """Cancel a window that has not begun."""
        with writing(actor, Permission.RUN_FLEET):
            self.require_match(Outage.of(outages.outage_numbered(id)))
            outages.cancel_outage(actor, id)


urlpatterns = [
    path("apparatus/<str:unit>/out-of-service/", OutOfService.as_view(), name="out-of-service"),
    path(
        "apparatus/<str:unit>/return-to-service/",
        ReturnToService.as_view(),
        name="return-to-service",
    ),
    path("apparatus/<str:unit>/downtime/", UnitDowntime.as_view(), name="downtime"),
    path("outages/", Outages.as_view(), name="outages"),
    path("outages/<int:id>/", OneOutage.as_view(), name="outage"),
]
