"""An address entry as forms, REST clients, imports and department files give it."""

import re
from hashlib import blake2b
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from departments.values import Code, Name, Point, Text, Value
from responseplans.models.places import Address
from responseplans.places.streets import name_key, read_street
from responseplans.places.typed import HOUSE_NUMBER, number_key

Kind = Address.Kind
HouseNumber = Annotated[int, Field(ge=0, le=9_999_999)]
Mile = Annotated[float, Field(ge=0, le=9999), AfterValidator(lambda mile: round(mile, 3))]


def _house_number(number: str) -> str:
    if number and not re.fullmatch(HOUSE_NUMBER, number):
        raise ValueError("Give a house number such as 12, 12A or 12 1/2.")
    return number[:20]


class AddressSpec(Value):
    """A street with a number, a range, miles or a cross street. Alone, it is the whole road."""

    name: Name = ""
    """Of the premises."""
    number: Annotated[Name, AfterValidator(_house_number)] = ""
    street: Name = ""
    from_number: HouseNumber | None = None
    to_number: HouseNumber | None = None
    side: Literal["both", "odd", "even"] = "both"
    from_mile: Mile | None = None
    to_mile: Mile | None = None
    cross_street: Name = ""
    town: Name = ""
    zones: Annotated[tuple[Code, ...], Field(max_length=20)] = ()
    location: Point | None = None
    notes: Text = ""

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        ranged = self.from_number is not None
        ways = [bool(self.number), ranged, self.from_mile is not None, bool(self.cross_street)]
        if ranged != (self.to_number is not None):
            raise ValueError("Give both ends of the range.")
        if self.to_mile is not None and self.from_mile is None:
            raise ValueError("Give the first mile marker too.")
        if sum(ways) > 1:
            raise ValueError(
                "Give only one of a house number, a range, mile markers and a cross street."
            )
        if not read_street(self.street).name and (any(ways) or not name_key(self.name)):
            raise ValueError("Give the street." if any(ways) else "Give a street or a name.")
        if self.side != "both" and (any(ways) or not self.street) and not ranged:
            raise ValueError("Only a range or a whole road has an odd or an even side.")
        if not (self.zones or self.location or (self.street and (self.name or self.notes))):
            raise ValueError("Give its zones or its coordinates.")
        return self

    def _extent(self) -> tuple[str, float | None, float | None]:
        if self.number:
            number = float(re.split(r"\D", self.number)[0])
            return Kind.POINT, number, number
        for kind, first, last in (
            (Kind.RANGE, self.from_number, self.to_number),
            (Kind.MILES, self.from_mile, self.to_mile),
        ):
            if first is not None:
                ends = (first, first if last is None else last)
                return kind, float(min(ends)), float(max(ends))
        if self.cross_street:
            return Kind.INTERSECTION, None, None
        # Named premises are somewhere on their street, and are not the whole of it.
        return Kind.PREMISES if self.name else Kind.ROAD, None, None

    def columns(self) -> dict[str, Any]:
        """The fields of its `Address`."""
        kind, low, high = self._extent()
        street, cross = read_street(self.street), read_street(self.cross_street)
        name = name_key(self.name) if self.name else ""
        same = (
            *sorted([" ".join(street), " ".join(cross)]),
            f"{kind} {number_key(self.number)} {low} {high} {self.side}",
            name_key(self.town) if self.town else "",
            name if kind == Kind.PREMISES else "",
        )
        return {
            "kind": str(kind),
            "street": self.street,
            "number": self.number,
            "low": low,
            "high": high,
            "side": self.side,
            "cross_street": self.cross_street,
            "name": self.name,
            "town": self.town,
            "zones": list(self.zones),
            "latitude": self.location.lat if self.location else None,
            "longitude": self.location.lon if self.location else None,
            "notes": self.notes,
            "identity": blake2b("|".join(same).encode(), digest_size=12).hexdigest(),
            "street_key": street.name,
            "cross_key": cross.name,
            "name_key": name,
        }


def spec_of(row: Address) -> AddressSpec:
    ends = {Kind.RANGE.value: "number", Kind.MILES.value: "mile"}.get(row.kind)
    plain = ("name", "number", "street", "side", "cross_street", "town", "zones", "location")
    given = {name: getattr(row, name) for name in (*plain, "notes")}
    extent = {f"from_{ends}": row.low, f"to_{ends}": row.high} if ends else {}
    return AddressSpec.model_validate(given | extent)
