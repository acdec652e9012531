from departments.access import Actor, Permission
from departments.journal import writing
from departments.problems import Conflict
from responseplans.revisions import working_schedule
from responseplans.services.drafts import edit_draft
from responseplans.starters import Fitted, Starter, fit
from stations.live import roster_of


def apply_starter(actor: Actor, starter: Starter) -> Fitted:
    """Add a starter's call types to the draft, fitted to the fleet."""
    with writing(actor, Permission.EDIT_PLANS):
        roster = roster_of(actor.department)
        if not roster.units:
            raise Conflict("Add your apparatus first, so that the plans can be fitted to it.")
        fitted = fit(starter, working_schedule(actor.department), roster)
        edit_draft(actor, lambda _: fitted.schedule, f"Added the starter plans: {starter.name}")
    return fitted
