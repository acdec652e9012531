"""What is recorded about an SOG without changing its text: dates and acknowledgements."""

from django.utils import timezone
from django.utils.formats import date_format

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.problems import Conflict, NotAllowed, NotFound, Problem, Refused
from responseplans.models import SogAcknowledgement
from responseplans.sogs.register import guideline
from responseplans.sogs.specs import SogDateSpec


def record_date(actor: Actor, number: str, entry: SogDateSpec) -> None:
    """A review that changed nothing, or a date from before the SOG's text was kept here."""
    with writing(actor, Permission.EDIT_PLANS) as log:
        found = guideline(actor, number)
        adopted = [row.date for row in found.sog.dates.all() if row.kind == "adopted"]
        if entry.date > found.today:
            raise Refused(Problem("date", "That date is still to come."))
        if entry.kind == "adopted" and adopted and entry.date not in adopted:
            message = f"It was first adopted on {date_format(adopted[0])}. Remove that date first."
            raise Conflict(Problem("date", message))
        if found.sog.dates.get_or_create(department=actor.department, **dict(entry))[1]:
            summary = f"Recorded that {found} was {entry.kind} on {date_format(entry.date)}"
            log.record(Topic.SOGS, "sog.dated", f"sog/{number}", summary, after=entry)


def remove_date(actor: Actor, number: str, entry: SogDateSpec) -> None:
    """Only a date that was entered: that of a revision is part of the revision."""
    with writing(actor, Permission.EDIT_PLANS) as log:
        sog = guideline(actor, number).sog
        if not sog.dates.filter(**dict(entry)).delete()[0]:
            raise NotFound(f"No such date was entered for {sog}.")
        summary = f"Removed “{entry.kind} {date_format(entry.date)}” from the history of {sog}"
        log.record(Topic.SOGS, "sog.undated", f"sog/{number}", summary, before=entry)


def acknowledge(actor: Actor, number: str, revision: int) -> SogAcknowledgement:
    """For oneself only. A second time keeps the first."""
    with writing(actor, Permission.READ) as log:
        found = guideline(actor, number)
        term = found.term(revision)
        if actor.user is None:
            raise NotAllowed("Only a person can acknowledge an SOG.")
        if term not in found.live:
            raise Conflict(f"{term.revision} of {found} is {term.state}. Read the present one.")
        row, new = term.revision.acknowledgements.get_or_create(
            department=actor.department, user=actor.user, defaults={"at": timezone.now()}
        )
        if new:
            summary = f"Acknowledged revision {revision} of {found}"
            log.record(Topic.SOGS, "sog.acknowledged", f"sog/{number}", summary)
    return row
