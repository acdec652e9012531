"""Taking a card's cell apart into entries, and an entry into its words and remarks."""

import re
from dataclasses import dataclass

from departments.importing.cells import is_blank
from responseplans.resolver.language import MAX_COUNT

LONGEST_ENTRY = 200
NOTIFY = re.compile(r"(?i)(notify|advise|contact|page|alert|recall|call.?back|off.duty)\b")
_FROM_COVER = re.compile(
    r"(?i)[ ,(-]*\bfrom (?:coq|cq|c/q|cover(?:age)?|change of quarters|stand.?by)\b\)?"
)
_ON_REQUEST = re.compile(
    r"(?i)[ ,(-]*\b(?:(?:per|on|upon|by) request|(?:if|when|as) (?:requested|needed))\b\)?"
)
_ROLE = re.compile(
    r"(?i)rit|ric|fast(?: team)?|rapid intervention|(?:fill|dump) site|water supply|safety|staging"
)
_CONDITION = re.compile(
    r"(?i)\?|\b(if|unless|when|only|not?|except|until|or|instead|days?|nights?|weekends?"
    r"|weekdays?|after|before|cover|stand.?by|hold|cancel)\b"
)
_HOSE = re.compile(r"""(?i) \d(?:\.\d)? ?(?:"|”|''|in\.?|inch)(?: (?:hose|ldh))?$""")
_COUNTS = (r"(?P<n>\d\d?) ?[x×]? (?P<rest>\D.*)", r"(?P<rest>.+?) [x×] ?(?P<n>\d\d?)")
_NOT_IN_NAMES = frozenset(
    "a additional aid all an and any are as ask at auto available be by call check closest command "
    "extra for from if in is it mutual nearest needed next no not on only or other per please "
    "replace request required same see send tba tbd to unit units unknown use when with".split()
)


@dataclass
class Entry:
    written: str
    words: str
    """What is left to say who goes."""
    count: int = 1
    role: str = ""
    remark: str = ""
    from_cover: bool = False
    on_request: bool = False
    conditional: bool = False
    """Its remark may limit when it goes, in a way that only a person can read."""


def cell_lines(cell: str) -> list[str]:
    """A remark in brackets that wrapped to a line of its own belongs to the line above."""
    lines: list[str] = []
    for line in re.split(r"\n|[;|](?![^()]*\))", cell):
        line = re.sub(r"^[•·*-] ", "", line.strip())
        continues = (
            line.startswith("(") or _FROM_COVER.fullmatch(line) or _ON_REQUEST.fullmatch(line)
        )
        if lines and (continues or lines[-1].count("(") > lines[-1].count(")")):
            lines[-1] += f" {line}"
        elif not is_blank(line):
            lines.append(line)
    return lines


def pieces(line: str) -> list[str]:
    """The companies that one line may list."""
    parts = re.split(r"(?:,| [/+&] | and )(?![^()]*\))", line, flags=re.IGNORECASE)
    return [part.strip() for part in parts if part.strip()]


def entry_of(written: str) -> Entry:
    text, from_cover = _FROM_COVER.subn("", written)
    text, on_request = _ON_REQUEST.subn("", text)
    entry = Entry(written, "", from_cover=bool(from_cover), on_request=bool(on_request))
    remarks = []
    for remark in map(str.strip, re.findall(r"\(([^()]*)\)", text)):
        if _is_count(remark.lower().removeprefix("x")):
            entry.count = int(remark.lower().removeprefix("x"))
        elif _ROLE.fullmatch(remark):
            entry.role = remark
        elif remark:
            remarks.append(remark)
            entry.conditional |= bool(_CONDITION.search(remark))
    text = " ".join(re.sub(r"\([^()]*\)", " ", text).split())
    if hose := _HOSE.search(text):
        remarks.insert(0, hose[0].strip())
        text = text[: hose.start()]
    for pattern in _COUNTS:
        if (found := re.fullmatch(pattern, text, re.IGNORECASE)) and _is_count(found["n"]):
            entry.count, text = int(found["n"]), found["rest"]
    start, _, last = text.rpartition(" ")
    if start and _ROLE.fullmatch(last):
        entry.role, text = last, start
    entry.words, entry.remark = text, "; ".join(remarks)
    return entry


def _is_count(text: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,2}", text)) and 1 <= int(text) <= min(MAX_COUNT, 9)


def could_be_town(text: str) -> bool:
    """A few words of a name, such as "Forest Park" or "Division 11", and not a phrase."""
    words = text.split()
    if not 1 <= len(words) <= 4 or len(text) < 2:
        return False
    if re.fullmatch(r"(?i)(.+ )?(division|district|div\.?|dist\.?|esd|county) #?\d{1,3}", text):
        words.pop()
    if not all(re.fullmatch(r"[^\W\d_]([^\W\d_]|[.'’-])*", word) for word in words):
        return False
    if _NOT_IN_NAMES.intersection(word.lower() for word in words):
        return False
    # A name has all its words capitalised, or none. A sentence has only the first.
    return len({word[0].isupper() for word in words if word not in ("of", "de", "du")}) == 1
