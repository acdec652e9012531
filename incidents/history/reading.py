"""Every stored response of a period, imported or live, in time order."""

import heapq
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.utils import timezone

from departments.models import Department
from incidents.history.naming import Naming
from incidents.history.pacing import paced
from incidents.history.periods import USUAL_DAYS, Period
from incidents.history.responses import Logged, Response
from incidents.models.calls import Assignment
from incidents.models.history import HistoryFile, PastResponse
from responseplans.resolver import Schedule
from responseplans.revisions import revision_in_force, schedule_of, working_schedule
from stations.live import roster_of

Row = TypeVar("Row", bound=Model)

CHUNK = 200
_LIVE = (
    "dispatched_at",
    "responding_at",
    "on_scene_at",
    "cleared_at",
    "unit",
    "unit_type",
    "station",
    "incident_id",
    "incident__number",
    "incident__call_type",
    "incident__category",
    "incident__alarm",
    "incident__zones",
    "incident__address",
    "incident__latitude",
    "incident__longitude",
    "incident__first_due",
)


def current_schedule(department: Department) -> Schedule:
    """The plans in force, or until some are, the draft."""
    revision = revision_in_force(department)
    return schedule_of(revision) if revision else working_schedule(department)


def naming_of(department: Department) -> Naming:
    return Naming(roster_of(department), current_schedule(department))


def published_files() -> list[int]:
    return list(HistoryFile.objects.filter(published=True).values_list("pk", flat=True))


def past_responses(files: list[int]) -> QuerySet[PastResponse]:
    """The rows of these files that none of them corrects."""
    return PastResponse.objects.filter(file__in=files).exclude(replaced_by__in=files)


def during(
    rows: QuerySet[Row], field: str, period: Period, department: Department
) -> QuerySet[Row]:
    limits = {"gte": period.starts(department.zone), "lt": period.ends(department.zone)}
    return rows.filter(**{f"{field}__{how}": at for how, at in limits.items() if at})


def read_responses(
    department: Department, period: Period, naming: Naming, *, facts: bool = False
) -> Iterator[Response]:
    """Finish reading before writing anything: SQLite refuses a write behind an open read."""
    past = during(past_responses(published_files()), "at", period, department).order_by("at", "pk")
    imported = (
        naming.response(Logged._make(row))
        for row in past.values_list(*Logged._fields).iterator(CHUNK)
    )
    live = during(Assignment.objects.all(), "dispatched_at", period, department)
    fields = (*_LIVE, "incident__worksheet") if facts else _LIVE
    rows = live.order_by("dispatched_at", "pk").values_list(*fields, named=True).iterator(CHUNK)
    dispatched = (_live(row, naming, facts) for row in rows)
    return paced(heapq.merge(imported, dispatched, key=lambda response: response.log.at))


def _live(row: Any, naming: Naming, with_facts: bool) -> Response:
    def after(at: datetime | None) -> float | None:
        return None if at is None else round((at - row.dispatched_at).total_seconds(), 1)

    zones, known = row.incident__zones, naming.schedule.zone_by_code
    ordered = (code for code in zones if code in known and known[code].order)
    log = Logged(
        at=row.dispatched_at,
        call=str(row.incident__number),
        unit=row.unit,
        responding=after(row.responding_at),
        on_scene=after(row.on_scene_at),
        cleared=after(row.cleared_at),
        call_type=row.incident__call_type,
        alarm=row.incident__alarm,
        zone=next(ordered, zones[0] if zones else ""),
        address=row.incident__address[:200],
        latitude=row.incident__latitude,
        longitude=row.incident__longitude,
        unit_type=row.unit_type,
        station=row.station,
    )
    facts = {}
    if with_facts:
        # What the zones said is left for the replay's own zones to say.
        standing = {fact.code for fact in naming.schedule.facts if fact.standing}
        sheet = row.incident__worksheet
        facts = {code: v for code, v in sheet.get("facts", {}).items() if code in standing}
        facts |= sheet.get("given_facts", {})
    return naming.response(log, row.incident__first_due)._replace(
        medical=row.incident__category == "medical",
        incident=row.incident_id,
        zones=tuple(zones),
        facts=facts,
    )


def stored_period(department: Department) -> Period:
    """From the first stored response to the last. Empty if there is none."""
    files = HistoryFile.objects.filter(published=True).values_list("first_at", "last_at")
    live = Assignment.objects.order_by("dispatched_at").values_list("dispatched_at", flat=True)
    moments = [*(at for span in files for at in span), live.first(), live.last()]
    days = [at.astimezone(department.zone).date() for at in moments if at]
    return Period.model_construct(
        first_day=min(days, default=None), last_day=max(days, default=None)
    )


def bounded(department: Department, period: Period) -> Period:
    """Fill in a missing day: the period ends with the latest response, and is of usual length."""
    stored = stored_period(department)
    last = period.last_day or stored.last_day or timezone.localdate(timezone=department.zone)
    if period.first_day:
        return Period.model_construct(
            first_day=period.first_day, last_day=max(last, period.first_day)
        )
    first = max(last - timedelta(days=USUAL_DAYS - 1), min(stored.first_day or last, last))
    return Period.model_construct(first_day=first, last_day=last)


def has_simulated(department: Department, period: Period) -> bool:
    files = HistoryFile.objects.filter(published=True, simulated=True)
    files = during(files, "last_at", Period.model_construct(first_day=period.first_day), department)
    until = Period.model_construct(last_day=period.last_day)
    return during(files, "first_at", until, department).exists()
