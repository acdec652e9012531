"""The steps that saving any part of the roster shares."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pydantic import BaseModel

from departments.access import Actor, Permission
from departments.journal import Topic, writing
from departments.problems import Conflict, Problem
from departments.spelling import fold
from stations.lookups import Row, find


@contextmanager
def saving(
    actor: Actor, model: type[Row], code: str, present: Callable[[Row], BaseModel]
) -> Iterator[Row]:
    """Yield the row with this code, or a new one. The block saves it, and any change is logged."""
    with writing(actor, Permission.RUN_FLEET) as log:
        row = find(model, code)
        if row and fold(row.code) != fold(code):
            raise Conflict(Problem("code", f"'{code}' is already an alias of {row.code}."))
        before = present(row) if row else None
        row = row or model(department=actor.department, code=code)
        yield row
        after = present(row)
        if after != before:
            what = str(model._meta.verbose_name)
            kind = what.replace(" ", "_")
            summary = f"{'Changed' if before else 'Added'} {what} {row.code}"
            subject = f"{kind}/{row.code}"
            log.record(Topic.ROSTER, f"{kind}.saved", subject, summary, before=before, after=after)
