"""Finding the number, subject, purpose and so on in a document's own words."""

import re
from dataclasses import dataclass, field, replace

TOP_LINES = 40
_LABELS = {
    "number": r"(?:sog|sop|policy|guideline|procedure) ?(?:number|no\.?|#)?|number",
    "subject": r"subject|title",
    "purpose": r"purpose",
    "scope": r"scope",
    "authorised_by": r"(?:authori[sz]ed|approved|issued) by|authori[sz]ing chief",
    "rescinds": r"rescinds|supersedes|replaces",
}
_ANY = "|".join(f"(?P<{name}>{label})" for name, label in _LABELS.items())
_LABELLED = re.compile(rf"(?:[\dIVX][\d.IVX]* )?(?:{_ANY}) ?(?:: ?(?P<value>.*))?", re.IGNORECASE)
_TITLED = re.compile(r"SO[GP] ?#?([\w.-]*\d[\w.-]*?)(?::? (?:[-–] )?(.+))?", re.IGNORECASE)
_LONGEST = {"number": 64, "purpose": 2000, "scope": 2000}


@dataclass(frozen=True)
class Document:
    body: str
    header: list[str] = field(default_factory=list)
    """The lines above every page."""
    notes: list[str] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)


def as_markdown(text: str) -> str:
    """Plain text, in which nothing is taken for formatting."""
    text = "".join(c for c in " ".join(text.split()) if c.isprintable())
    return re.sub(r"[\\`*_|~]|^[#>]|\](?=[(:])|<(?=\S+>)|&(?=#?\w+;)", r"\\\g<0>", text)


def _bare(markdown: str) -> str:
    return re.sub(r"\\(.)|\*+|^#+ ", lambda found: found[1] or "", markdown).strip()


def with_fields(document: Document) -> Document:
    """A line that gives only a field moves there. Whatever is in doubt stays in the text too."""
    fields: dict[str, str] = {}

    def take(name: str, value: str) -> bool:
        fits = 0 < len(value) <= _LONGEST.get(name, 200) and name not in fields
        if name == "number":
            fits = fits and "/" not in value and any(c.isdigit() for c in value)
        if fits:
            fields[name] = value
        return fits

    lines, moved = [*document.header, *document.body.split("\n")], set()
    top = [index for index, line in enumerate(lines) if line.strip()][:TOP_LINES]
    for place, index in enumerate(top):
        cells = [_bare(cell) for cell in re.split(r"(?<!\\)\|", lines[index])]
        in_table = len(cells) > 1
        later = [lines[i] for i in top[place + 1 : place + 3]]
        for cell, beside in zip(cells, [*cells[1:], ""], strict=True):
            if found := _LABELLED.fullmatch(cell):
                name = next(name for name in _LABELS if found[name])
                if found["value"] or in_table:
                    if take(name, found["value"] or beside) and not in_table:
                        moved.add(index)
                elif later and later[0][0] not in "#|-" and take(name, _bare(later[0])):
                    # A section of one paragraph is wholly in its field.
                    alone = not later[1:] or later[1].startswith("#")
                    moved |= {index, top[place + 1]} if alone else set()
            elif found := _TITLED.fullmatch(cell):
                take("number", found[1])
                take("subject", found[2] or "")
    kept = [line for i, line in enumerate(lines) if i >= len(document.header) and i not in moved]
    body = re.sub(r"\n{3,}", "\n\n", "\n".join(kept)).strip()
    return replace(document, body=body, fields=fields)
