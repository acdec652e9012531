"""Opening an incident and sending its first units."""

from django.db.models import QuerySet

from departments.access import Actor
from departments.journal import Log
from departments.prepared import prepared
from departments.problems import Problem, Refused
from incidents.departures import depart, require_as_previewed
from incidents.models.calls import Incident
from incidents.services.reposts import remember_post, repost
from incidents.services.retries import Outcome, once
from incidents.services.sending import describe, send_card
from incidents.specs import DispatchBody
from responseplans.recommending import recommend
from responseplans.replies import run_card


def dispatch(actor: Actor, body: DispatchBody, key: str = "") -> Outcome:
    """Resolve the call and send the units in one write, so that nobody can take one in between.

    A call whose CAD number is known updates that incident instead.
    """

    def act(log: Log) -> Outcome:
        if body.cad_number:
            for known in Incident.objects.filter(cad_number=body.cad_number):
                return Outcome(repost(log, known, body))
        return Outcome(_open(log, body), created=True)

    return once(actor, key, "dispatch", body, act)


@prepared
def _latest_number() -> QuerySet[Incident, int]:
    return Incident.objects.order_by("-number").values_list("number", flat=True)[:1]


def _open(log: Log, body: DispatchBody) -> Incident:
    department = log.actor.department
    recommended = recommend(department, body)
    if body.previewed is not None:
        require_as_previewed(recommended, body.previewed)
    answer = depart(recommended, body.drop, body.swap)
    if (body.drop or body.swap) and not body.reason:
        raise Refused(Problem("reason", "Say why the run card isn't followed."))

    incident = Incident(
        department=department,
        number=max(_latest_number(), default=0) + 1,
        cad_number=body.cad_number,
        opened_at=answer.fleet.at,
        details=body.details,
        revision=answer.revision.number or 0,
        recommended=run_card(recommended).model_dump(mode="json"),
    )
    describe(incident, answer)
    if body.cad_number:
        remember_post(incident, body)
    going = {pick.unit for pick in answer.card.units}
    left = ", ".join(pick.unit for pick in recommended.card.units if pick.unit not in going)
    headline = ", ".join(filter(None, [f"{incident}: {incident.call_name}", incident.place]))
    headline += f". Recommended but not sent: {left}" if left else ""
    action, at = "incident.dispatched", incident.opened_at
    send_card(log, incident, answer, action, headline, reason=body.reason, at=at)
    return incident
