"""A call that was dispatched here and is also in an imported log counts once. Pure."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta

from incidents.history.responses import Stored

NEAR = timedelta(hours=12)
"""Call numbers come round again, so records further apart than this are of different calls."""
CONTEXT = 2 * NEAR
"""How far before and after a record there can be others that decide what becomes of it."""


def count_once(records: Iterable[Stored], unit_of: Callable[[str], str]) -> Iterator[Stored]:
    """Takes and gives records in time order.

    A log's row whose call number is an incident's CAD number becomes part of that incident. A unit
    that is in both keeps the record that has more of its times, or else the live one.
    """
    nearby = _Nearby(unit_of)
    waiting: deque[Stored] = deque()
    for record in records:
        due = record.log.at - CONTEXT
        while waiting and waiting[0].log.at < due:
            if settled := nearby.settle(waiting.popleft()):
                yield settled
        waiting.append(record)
        nearby.add(record)
    yield from filter(None, map(nearby.settle, waiting))


def _key(record: Stored) -> tuple[bool, str]:
    number = record.live.cad_number if record.live else record.log.call
    return bool(record.live), number.casefold()


class _Nearby:
    """The records around the one being settled, by their source and number."""

    def __init__(self, unit_of: Callable[[str], str]) -> None:
        self._unit_of = unit_of
        self._groups: dict[tuple[bool, str], list[Stored]] = {}
        self._held: deque[tuple[tuple[bool, str], Stored]] = deque()

    def add(self, record: Stored) -> None:
        key = _key(record)
        if key[1]:
            self._groups.setdefault(key, []).append(record)
            self._held.append((key, record))

    def settle(self, record: Stored) -> Stored | None:
        """What counts of a record. Call it for each in time order."""
        self._forget_before(record)
        other = self._nearest(record)
        if other is None:
            return record
        twin = self._nearest(record, same_unit=True)
        if twin is None or self._nearest(twin, same_unit=True) is not record:
            return record if record.live else _joined(record, other)
        if record.live:
            return record if _times(record) >= _times(twin) else None
        return _corrected(twin, record) if _times(record) > _times(twin) else None

    def _forget_before(self, record: Stored) -> None:
        oldest = record.log.at - CONTEXT
        while self._held and self._held[0][1].log.at < oldest:
            key, _ = self._held.popleft()
            del self._groups[key][0]
            if not self._groups[key]:
                del self._groups[key]

    def _nearest(self, record: Stored, *, same_unit: bool = False) -> Stored | None:
        """Of the other source's records of this call."""
        is_live, number = _key(record)
        others = self._groups.get((not is_live, number))
        if not others:
            return None
        if same_unit:
            unit = self._unit_of(record.log.unit)
            others = [other for other in others if self._unit_of(other.log.unit) == unit]
        at = record.log.at
        found = min(others, key=lambda other: abs(other.log.at - at), default=None)
        return found if found and abs(found.log.at - at) <= NEAR else None


def _times(record: Stored) -> int:
    log = record.log
    return log.dispatch_logged + 3 - (log.responding, log.on_scene, log.cleared).count(None)


def _corrected(live: Stored, row: Stored) -> Stored:
    """A live response with the log's times."""
    fields = ("at", "dispatch_logged", "responding", "on_scene", "cleared", "aid")
    return live._replace(log=live.log._replace(**{f: getattr(row.log, f) for f in fields}))


def _joined(row: Stored, live: Stored) -> Stored:
    """A response that only the log has, as part of the live incident."""
    fields = ("call", "call_type", "alarm", "zone", "address", "latitude", "longitude")
    return live._replace(log=row.log._replace(**{f: getattr(live.log, f) for f in fields}))
