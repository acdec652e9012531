"""Reading a guideline out of a Word document or a PDF."""

from responseplans.sogs.uploads.fields import Document, with_fields
from responseplans.sogs.uploads.limits import (
    MAX_BYTES,
    MAX_CHARACTERS,
    TOO_LONG,
    kind_of,
    require_size,
    unreadable,
)
from responseplans.sogs.uploads.pdf import read_pdf
from responseplans.sogs.uploads.word import read_word

__all__ = ["MAX_BYTES", "Document", "kind_of", "read_document", "require_size"]


def read_document(content: bytes) -> Document:
    """Raises `Refused`, saying what is wrong with the file and what to do about it."""
    document = read_word(content) if kind_of(content) == "docx" else read_pdf(content)
    if len(document.body) > MAX_CHARACTERS:
        raise unreadable(TOO_LONG)
    return with_fields(document)
