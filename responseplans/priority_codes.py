"""Medical priority codes, such as 29-D-2, as call types and facts."""

import re

from responseplans.resolver import Schedule
from responseplans.resolver.language import FactValue

_CODE = re.compile(r"0?([0-9]{1,2})[-\s]*([A-EO])(?:[-\s]*0?([0-9]{1,2})[-\s]*[A-Z]?)?", re.I)


def read_priority_code(schedule: Schedule, text: str) -> tuple[str, dict[str, FactValue]] | None:
    """The call type whose mapping fits most closely, and the facts that the code fills."""
    match = _CODE.fullmatch(text.strip())
    if match is None:
        return None
    protocol, determinant = int(match[1]), match[2].upper()
    parts: dict[str, FactValue] = {"protocol": protocol, "determinant": determinant}
    facts = {f.code: parts[f.priority_part] for f in schedule.facts if f.priority_part}
    for start in (
        f"{protocol}-{determinant}-{match[3]}",
        f"{protocol}-{determinant}",
        f"{protocol}",
    ):
        for call_type in schedule.call_types:
            if start in call_type.priority_codes:
                return call_type.code, facts
    return None
