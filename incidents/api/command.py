"""What command does on an open incident."""

from django.urls import path

from departments.access import Actor, Permission
from departments.rest import DepartmentView, route
from incidents import specs
from incidents.api.incidents import IDEMPOTENCY_KEY
from incidents.balance import balance_of, plans_around
from incidents.open_calls import find_open_incident
from incidents.replies import IncidentDetail, incident_detail
from incidents.services.channels import set_channel
from incidents.services.command import change_mode, upgrade
from incidents.services.retries import HEADER
from incidents.services.shortfalls import fill_shortfall, mark_request, waive_shortfall
from incidents.services.updates import update_call
from responseplans.replies import RunCard, run_card


class Upgrade(DepartmentView):
    @route(Permission.RUN_CALLS, parameters=[IDEMPOTENCY_KEY])
    def post(self, actor: Actor, body: specs.AlarmUpgrade, id: int) -> IncidentDetail:
        """Send the next alarm. Units already sent stay as they are."""
        key = self.request.headers.get(HEADER, "")
        return incident_detail(actor.department, upgrade(actor, id, body, key))


class Update(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: specs.CallUpdate, id: int) -> IncidentDetail:
        """Change the call type, facts, place or details, and send the balance of the new plan."""
        return incident_detail(actor.department, update_call(actor, id, body))


class UpdatePreview(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: specs.CallUpdate, id: int) -> RunCard:
        """The balance that this update would send. Changes nothing.

        A further alarm that the update strikes is not in it.
        """
        incident = find_open_incident(id)
        return run_card(balance_of(incident, *plans_around(actor.department, incident, body)))


class Mode(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: specs.ModeChange, id: int) -> IncidentDetail:
        """Change how units respond."""
        return incident_detail(actor.department, change_mode(actor, id, body))


class Channel(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: specs.ChannelChange, id: int) -> IncidentDetail:
        """Give the incident a tactical channel from the pool, or another one."""
        return incident_detail(actor.department, set_channel(actor, id, body.channel))


class FillShortfall(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: specs.ShortfallFill, id: int, number: int) -> IncidentDetail:
        """Send one unit for a shortfall."""
        return incident_detail(actor.department, fill_shortfall(actor, id, number, body))


class WaiveShortfall(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(self, actor: Actor, body: specs.CommandReason, id: int, number: int) -> IncidentDetail:
        """Do without what a shortfall lacks."""
        return incident_detail(actor.department, waive_shortfall(actor, id, number, body.reason))


class MarkRequest(DepartmentView):
    @route(Permission.RUN_CALLS)
    def post(
        self, actor: Actor, body: specs.ChecklistChange, id: int, number: int
    ) -> IncidentDetail:
        """Check off a request to a neighbour, to respond or to cover."""
        return incident_detail(actor.department, mark_request(actor, id, number, body.status))


urlpatterns = [
    path(f"incidents/<int:id>/{tail}/", view.as_view(), name=f"incident-{name}")
    for tail, view, name in (
        ("upgrade", Upgrade, "upgrade"),
        ("update", Update, "update"),
        ("update-preview", UpdatePreview, "update-preview"),
        ("mode", Mode, "mode"),
        ("channel", Channel, "channel"),
        ("shortfalls/<int:number>/fill", FillShortfall, "fill-shortfall"),
        ("shortfalls/<int:number>/waive", WaiveShortfall, "waive-shortfall"),
        ("requests/<int:number>/status", MarkRequest, "request-status"),
    )
]
