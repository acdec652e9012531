"""Finding a thing by its code or an alias, in any letter case."""

from collections.abc import Iterable, Sequence

from departments.problems import Refused, unknown


def fold(name: str) -> str:
    return " ".join(name.split()).casefold()


class Spellings:
    """Leads from what somebody typed to a code. A code wins over another thing's alias."""

    def __init__(self, what: str, things: Iterable[tuple[str, Sequence[str]]]) -> None:
        entries = list(things)
        self.what = what
        self._codes = {fold(alias): code for code, aliases in entries for alias in aliases}
        self._codes |= {fold(code): code for code, _ in entries}

    @classmethod
    def of(cls, what: str, codes: Iterable[str]) -> "Spellings":
        return cls(what, ((code, ()) for code in codes))

    def find(self, name: str) -> str | None:
        return self._codes.get(fold(name))

    def require(self, name: str, field: str) -> str:
        """The code, or `Refused` with the nearest valid values."""
        code = self.find(name)
        if code is None:
            raise Refused(unknown(field, self.what, name, self._codes))
        return code
