"""A CAD posts a call again each time that anything about it changes."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from departments.journal import Log
from departments.problems import Conflict, Problem
from incidents.models.calls import Incident
from incidents.services.closing import reopen
from incidents.services.command import send_extras
from incidents.services.updates import apply_update
from incidents.specs import CallUpdate, DispatchBody, PostedCall
from responseplans.resolver import Extra

PLACE = {"zones", "location", "address"}
FIELDS = set(PostedCall.model_fields) - {"add"}


def remember_post(incident: Incident, body: DispatchBody) -> None:
    sheet = incident.sheet
    earlier = sheet.posted or PostedCall(call_type=body.call_type)
    sheet.posted = earlier.replace(**_given(body) | {"facts": earlier.facts | body.facts})
    sheet.posted_extras += _not_yet_asked(sheet.posted_extras, body.add)


def repost(log: Log, incident: Incident, body: DispatchBody) -> Incident:
    """Apply what differs from the earlier posts, so a repeat undoes nothing that command did."""
    earlier = incident.sheet.posted or PostedCall(call_type=incident.call_type)
    given = _given(body)
    news = {name: value for name, value in given.items() if value != getattr(earlier, name)}
    if news.keys() & PLACE:
        news |= {name: given[name] for name in given.keys() & PLACE}
    if "call_type" in news and "alarm" in given:
        news["alarm"] = body.alarm
    news["facts"] = {name: v for name, v in body.facts.items() if earlier.facts.get(name) != v}
    extras = _not_yet_asked(incident.sheet.posted_extras, body.add)

    wants_units = "call_type" in news or news["facts"] or body.alarm > earlier.alarm or extras
    if incident.closed_at and wants_units and not body.reopen:
        message = f"{incident} is closed. To send units to it, post this with reopen."
        raise Conflict(Problem("cad_number", message))
    apply_update(log, incident, CallUpdate(reason=body.reason).replace(**news))
    if incident.closed_at and body.reopen:
        reopen(log, incident, body.alarm, body.reason)
    if extras:
        send_extras(log, incident, extras, body.reason)

    remember_post(incident, body)
    incident.save()
    return incident


def _given(body: DispatchBody) -> dict[str, Any]:
    return {name: getattr(body, name) for name in body.model_fields_set & FIELDS}


def _not_yet_asked(earlier: Sequence[Extra], now: Sequence[Extra]) -> tuple[Extra, ...]:
    """Two tenders and then three is one more tender."""
    asked: Counter[Extra] = Counter()
    for extra in earlier:
        asked[extra.replace(count=1)] += extra.count
    new = []
    for extra in now:
        one = extra.replace(count=1)
        had = min(asked[one], extra.count)
        asked[one] -= had
        if had < extra.count:
            new.append(extra.replace(count=extra.count - had))
    return tuple(new)
