"""The roster as department files, imports and the API give it."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from departments.values import Code, Moment, Name, Point, Text, Value


def _keyword(word: str) -> str:
    return "-".join(word.lower().split())


Keyword = Annotated[Code, AfterValidator(_keyword)]
"""A type or capability, such as `rescue-tools`."""
Month = Annotated[int, Field(ge=1, le=12)]
Units = Annotated[tuple[Code, ...], Field(min_length=1, max_length=50)]


class AgencySpec(Value):
    code: Code
    name: Name = ""
    retired: bool = False


class StationSpec(Value):
    code: Code
    name: Name = ""
    agency: Code | None = None
    """The department's first agency if not given."""
    address: Name = ""
    location: Point | None = None
    retired: bool = False


class SharedCrewSpec(Value):
    code: Code
    name: Name = ""
    crews: Annotated[int, Field(ge=1, le=20)] = 1


class ApparatusSpec(Value):
    code: Code
    name: Name = ""
    station: Code
    agency: Code | None = None
    """The station's agency if not given."""
    types: Annotated[tuple[Keyword, ...], Field(min_length=1, max_length=20)]
    capabilities: Annotated[tuple[Keyword, ...], Field(max_length=50)] = ()
    aliases: Annotated[tuple[Code, ...], Field(max_length=20)] = ()
    reserve: bool = False
    shared_crew: Code | None = None
    retired: bool = False


class LineupSpec(Value):
    code: Code
    name: Name = ""
    station: Code | None = None
    units: Units
    first_out: dict[Code, tuple[Month, ...]] = {}
    """By unit, the months in which it moves to the front."""

    @model_validator(mode="after")
    def _one_first_out(self) -> Self:
        months = [month for months in self.first_out.values() for month in months]
        if len(set(months)) < len(months):
            raise ValueError("Only one unit can be first out in a month.")
        return self


class HouseSwapSpec(Value):
    code: Code
    name: Name = ""
    first: Code
    second: Code
    months: Annotated[tuple[Month, ...], Field(min_length=1, max_length=12)]


class LineupOverrideSpec(Value):
    lineup: Code
    units: Units
    starts_at: Moment
    ends_at: Moment
    reason: Annotated[Text, Field(min_length=1)]

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        if self.ends_at <= self.starts_at:
            raise ValueError("The override must end after it starts.")
        return self


class ReserveRuleSpec(Value):
    code: Code
    name: Name = ""
    reserves: Units
    lineup: Code | None = None
    station: Code | None = None
    takes_vacant_place: bool = False
    automatic: bool = True

    @model_validator(mode="after")
    def _covers_one_thing(self) -> Self:
        if (self.lineup is None) == (self.station is None):
            raise ValueError("A rule covers either a lineup or a station.")
        return self
