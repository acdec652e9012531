"""Dispatching, reading, closing and reopening incidents."""

from django.http import HttpResponse
from django.urls import path, reverse
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse

from departments.access import Actor, Permission
from departments.models import Event
from departments.rest import DepartmentView, ListQuery, Page, paginate, route
from incidents.open_calls import find_incident
from incidents.replies import (
    IncidentDetail,
    IncidentSummary,
    TimelineEntry,
    incident_detail,
    incident_summary,
)
from incidents.searching import IncidentFilter, search_incidents, timeline_of
from incidents.services.closing import close_incident, reopen_incident
from incidents.services.command import add_note
from incidents.services.dispatch import dispatch
from incidents.services.retries import HEADER, MAX_KEY_LENGTH
from incidents.specs import CommandReason, DispatchBody, Reopening, TimelineNote

IDEMPOTENCY_KEY = OpenApiParameter(
    HEADER,
    {"type": "string", "maxLength": MAX_KEY_LENGTH},
    OpenApiParameter.HEADER,
    description="A retry with the same key and body changes nothing more, and gets the incident.",
)


class IncidentQuery(ListQuery, IncidentFilter):
    pass


class Incidents(DepartmentView):
    @route(Permission.READ, operation_id="incidents_list")
    def get(self, actor: Actor, query: IncidentQuery) -> Page[IncidentSummary]:
        """Incidents, newest first. `q` searches numbers, call types, places, details and units."""
        department = actor.department
        rows = search_incidents(department, query)
        return paginate(
            self.request, query, rows, lambda row: incident_summary(department, row), "-number"
        )

    @route(
        Permission.RUN_CALLS,
        parameters=[IDEMPOTENCY_KEY],
        responses={
            201: IncidentDetail,
            200: OpenApiResponse(IncidentDetail, "The CAD number was known: that incident."),
        },
    )
    def post(self, actor: Actor, body: DispatchBody) -> HttpResponse:
        """Create an incident and dispatch its units. Shortfalls don't refuse it."""
        incident, created = dispatch(actor, body, self.request.headers.get(HEADER, ""))
        return HttpResponse(
            incident_detail(actor.department, incident).model_dump_json(),
            "application/json",
            201 if created else 200,
            headers={
                "Location": reverse("api:incident", args=[actor.department.slug, incident.pk])
            },
        )


class OneIncident(DepartmentView):
    @route(Permission.READ)
    def get(self, actor: Actor, id: int) -> IncidentDetail:
        """The incident, with each unit's status and times."""
        return incident_detail(actor.department, find_incident(id))


class Close(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: CommandReason, id: int) -> IncidentDetail:
        """End the incident, and free its units, its cover and its channel."""
        return incident_detail(actor.department, close_incident(actor, id, body.reason))


class Reopen(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: Reopening, id: int) -> IncidentDetail:
        """Open a closed incident again."""
        return incident_detail(actor.department, reopen_incident(actor, id, body))


class Timeline(DepartmentView):
    @route(Permission.READ)
    def get(self, actor: Actor, query: ListQuery, id: int) -> Page[TimelineEntry]:
        """All that happened on the incident, oldest first."""

        def entry(event: Event) -> TimelineEntry:
            return TimelineEntry(
                occurred_at=event.at.astimezone(actor.department.zone), **vars(event)
            )

        return paginate(self.request, query, timeline_of(find_incident(id)), entry, "sequence")

    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: TimelineNote, id: int) -> None:
        """Add a note to the timeline."""
        add_note(actor, id, body.text)


urlpatterns = [
    path("incidents/", Incidents.as_view(), name="incidents"),
    path("incidents/<int:id>/", OneIncident.as_view(), name="incident"),
    path("incidents/<int:id>/close/", Close.as_view(), name="incident-close"),
    path("incidents/<int:id>/reopen/", Reopen.as_view(), name="incident-reopen"),
    path("incidents/<int:id>/timeline/", Timeline.as_view(), name="incident-timeline"),
]
