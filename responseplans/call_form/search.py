"""From a few typed letters to the call types that they could mean."""

from departments.spelling import fold
from responseplans.resolver import Schedule
from responseplans.resolver.language import CallType


def matching_call_types(schedule: Schedule, typed: str) -> list[CallType]:
    """Best first: a whole name, then the start of one, then starts of its words, then any part."""
    wanted = fold(typed)
    ranked = [
        (rank, call_type)
        for call_type in schedule.call_types
        if (rank := _rank(call_type, wanted)) is not None
    ]
    return [call_type for _, call_type in sorted(ranked, key=lambda pair: pair[0])]


def _rank(call_type: CallType, wanted: str) -> int | None:
    names = [fold(name) for name in (call_type.code, call_type.label, *call_type.aliases)]
    if wanted in names:
        return 0
    if any(name.startswith(wanted) for name in names):
        return 1
    words = " ".join(names).replace("-", " ").split()
    if all(any(word.startswith(part) for word in words) for part in wanted.split()):
        return 2
    return 3 if any(wanted in name for name in names) else None
