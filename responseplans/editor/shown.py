"""Which plans a page shows, and what it shows of them."""

from collections import defaultdict
from dataclasses import dataclass

from departments.access import Actor, Permission
from departments.problems import Refused
from responseplans.calls import Assumptions
from responseplans.choosing import chosen_revision
from responseplans.parts import Collection, levels_of
from responseplans.recommending import assumed_fleet
from responseplans.resolver import Call, Recommendation, Schedule, resolve
from responseplans.resolver.language import CallType, Line, Package, StandingRule, Zone
from responseplans.resolver.validation import dangling
from responseplans.resolver.wording import Words, alarm_names, capitalized
from responseplans.revisions import draft_of, revision_in_force, schedule_of
from responseplans.services.draft_lines import level_mark, line_marks
from stations.live import roster_of


@dataclass(frozen=True)
class ShownLine:
    number: int
    line: Line
    sentence: str
    mark: str
    problems: list[str]
    action: str

    @property
    def clauses(self) -> tuple[str, str, str]:
        """The sentence before, in and after what the line does, which is set in bold."""
        action = self.action if self.line.when else capitalized(self.action)
        return self.sentence.partition(action)


@dataclass(frozen=True)
class ShownLevel:
    alarm: int
    anchor: int
    """The alarm in its lines' anchors. A rule's one level goes by the alarm that it adds to."""
    name: str
    mark: str
    lines: list[ShownLine]


@dataclass(frozen=True)
class OverviewRow:
    call_type: CallType
    to_review: int
    cells: list[Recommendation | str]
    """For each zone its card, or why there is none."""


class Shown:
    """A chief gets the draft unless `wanted` names a revision. Others get the plans in force."""

    def __init__(self, actor: Actor, wanted: str) -> None:
        self.department = actor.department
        self.revision = chosen_revision(actor, wanted)
        self.editable = actor.can(Permission.EDIT_PLANS) and wanted in ("", "draft")
        self.wanted = "" if self.editable else wanted
        self.query = f"?revision={wanted}" if self.wanted else ""
        self.draft = draft_of(self.department) if self.editable else None
        self.in_force = revision_in_force(self.department)
        self.schedule = schedule_of(self.revision) if self.revision else Schedule()
        self.words = Words(self.schedule, roster_of(self.department))

    def problems(self, **parts: object) -> list[str]:
        """What these parts name that the roster doesn't have."""
        found = dangling(Schedule().replace(**parts), self.words.roster)
        return list(dict.fromkeys(_lost(r.what, r.code) for r, _ in found if r.ref is None))

    def levels(
        self, collection: Collection, owner: CallType | StandingRule | Package
    ) -> list[ShownLevel]:
        problems, words = defaultdict(list), self.words
        alone = Schedule().replace(**{collection.field: [owner]})
        for found, _ in dangling(alone, self.words.roster):
            if found.ref:
                problems[found.ref.alarm, found.ref.number].append(_lost(found.what, found.code))
        levels = levels_of(owner)
        names = alarm_names(owner) if isinstance(owner, CallType) else ("Lines",)
        shown = []
        for alarm, (level, name) in enumerate(zip(levels, names, strict=False), 1):
            anchor = owner.alarm if isinstance(owner, StandingRule) else alarm
            marked = enumerate(zip(level.lines, line_marks(levels, alarm), strict=True), 1)
            lines = [
                ShownLine(
                    number,
                    line,
                    words.line(line),
                    mark,
                    problems[anchor, number],
                    words.action(line),
                )
                for number, (line, mark) in marked
            ]
            shown.append(ShownLevel(alarm, anchor, name, level_mark(levels, alarm), lines))
        return shown

    def overview(self, call_types: list[CallType], zones: list[Zone]) -> list[OverviewRow]:
        """Each first alarm with the whole fleet in quarters. With no zones, for no place."""
        fleet = assumed_fleet(self.department, None, Assumptions())
        places: list[tuple[str, ...]] = [(zone.code,) for zone in zones] or [()]

        def cell(code: str, place: tuple[str, ...]) -> Recommendation | str:
            try:
                return resolve(self.schedule, fleet, Call(code, place, explain=False))
            except Refused as refusal:
                return refusal.problems[0].message

        return [
            OverviewRow(
                call_type,
                sum(line.needs_review for level in call_type.levels for line in level.lines),
                [cell(call_type.code, place) for place in places],
            )
            for call_type in call_types
        ]


def _lost(what: str, code: str) -> str:
    return f"The {what} {code} is not on the roster."
