"""All that command keeps track of on an incident, besides its units."""

from datetime import datetime

from pydantic import BaseModel

from incidents.specs import PostedCall, RequestStatus
from responseplans.replies import CoverMove, OnRequest
from responseplans.resolver import Extra
from responseplans.resolver.language import FactValue, LineRef, Mode, ModeWords


class Vacancy(BaseModel):
    """A place that nobody fills. Its `number` is never used again on the incident."""

    number: int
    need: str
    count: int
    reason: str
    alarm: int
    ref: LineRef
    lost_unit: str | None = None
    """The unit that had this place until it went out of service."""


class ChecklistItem(BaseModel):
    """Something to ask of a neighbour: to respond, or to cover the station in `covers`."""

    number: int
    agency: str
    need: str
    note: str = ""
    alarm: int
    type: str | None = None
    mode: Mode = "routine"
    role: str = ""
    from_station: str | None = None
    covers: str | None = None
    status: RequestStatus = "to_ask"
    status_at: datetime | None = None

    @property
    def label(self) -> str:
        return self.need if self.agency in self.need else f"{self.need} from {self.agency}"


class Worksheet(BaseModel):
    alarm_names: list[str] = []
    mode_words: ModeWords = ModeWords()
    given_facts: dict[str, FactValue] = {}
    """What callers and command have said, which overrides the zones and the standing conditions."""
    facts: dict[str, FactValue] = {}
    posted: PostedCall | None = None
    """The call as a CAD has posted it so far, to tell what is new when it posts it again."""
    posted_extras: list[Extra] = []
    shortfalls: list[Vacancy] = []
    checklist: list[ChecklistItem] = []
    cover: list[CoverMove] = []
    on_request: list[OnRequest] = []
    officer_decides: bool = False
    minimum: dict[str, int] = {}
    notes: list[str] = []
    notify: list[str] = []
    readings: list[str] = []
    warnings: list[str] = []
    last_number: int = 0

    def next_number(self) -> int:
        self.last_number += 1
        return self.last_number
