"""The rotation month by month."""

from datetime import datetime

from django.utils import timezone
from pydantic import BaseModel

from stations.fleet import Roster, rotation


class RotationMonth(BaseModel):
    month: str
    """Such as 2027-04."""
    starts_at: datetime
    lineups: dict[str, list[str]]
    """By the calendar, before any override or reserve."""
    housing: dict[str, str]
    """The station of each unit that is away from its usual house."""
    changes: list[str]


def year_ahead(roster: Roster) -> list[RotationMonth]:
    """This month and the eleven after it."""
    this_month = rotation.month_of(roster, timezone.now())
    before = rotation.rotation_in(roster, rotation.add_months(this_month, -1).month)
    year = []
    for month in (rotation.add_months(this_month, ahead) for ahead in range(12)):
        after = rotation.rotation_in(roster, month.month)
        year.append(
            RotationMonth(
                month=f"{month:%Y-%m}",
                starts_at=rotation.month_begins(roster, month),
                lineups={code: list(units) for code, units in after.lineups.items()},
                housing=dict(after.housing),
                changes=[text for _, text in rotation.changes(roster, before, after)],
            )
        )
        before = after
    return year
