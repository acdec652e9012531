"""From a code that somebody gave to its row."""

from typing import TypeVar

from departments.models import CodedRow
from departments.problems import NotFound, Refused
from departments.spelling import Spellings
from stations.models import Apparatus

Row = TypeVar("Row", bound=CodedRow)


def _names(model: type[CodedRow]) -> Spellings:
    if model is Apparatus:
        return Spellings("unit", Apparatus.objects.values_list("code", "aliases"))
    return Spellings.of(str(model._meta.verbose_name), model.objects.values_list("code", flat=True))


def find(model: type[Row], code: str) -> Row | None:
    """By code or alias, in any letter case."""
    if "\x00" in code:
        return None
    row = model.objects.filter(code=code).first()
    if row is None and (spelled := _names(model).find(code)):
        return model.objects.get(code=spelled)
    return row


def referred(model: type[Row], code: str, field: str) -> Row:
    """A row that a request's body names, or `Refused` with the nearest codes."""
    return find(model, code) or model.objects.get(code=_names(model).require(code, field))


def addressed(model: type[Row], code: str) -> Row:
    """A row that a URL names, or `NotFound` with the nearest codes."""
    try:
        return referred(model, code, "")
    except Refused as refusal:
        raise NotFound(*refusal.problems) from None
