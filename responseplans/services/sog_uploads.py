"""Starting an SOG from the document that a department already has."""

from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile

from departments.access import Actor, Permission
from departments.journal import writing
from departments.problems import Problem, Refused
from departments.values import parse
from responseplans.services.sog_attachments import attach
from responseplans.services.sogs import create_sog
from responseplans.sogs.register import Guideline, guideline
from responseplans.sogs.specs import NewSog
from responseplans.sogs.uploads import read_document, require_size


def content_of(file: UploadedFile | None) -> tuple[str, bytes]:
    if file is None:
        raise Refused(Problem("file", "Send a Word document or a PDF as the form field 'file'."))
    require_size(file.size or 0)
    return file.name or "", file.read()


def start_from_file(
    actor: Actor, name: str, content: bytes, number: str = ""
) -> tuple[Guideline, list[str]]:
    """A draft with the original attached, and notes on what could not be brought over."""
    actor.require(Permission.EDIT_PLANS)
    document = read_document(content)
    stem = "".join(filter(str.isprintable, PurePath(name).stem)).replace("_", " ").strip(". ")
    values = {"number": stem[:64] or "New", "subject": stem[:200] or "Untitled", **document.fields}
    values |= {"number": number} if number else {}
    spec = parse(NewSog, values | {"body": document.body, "review_months": 12})
    with writing(actor, Permission.EDIT_PLANS):
        create_sog(actor, spec)
        attach(actor, spec.number, name, content)
        return guideline(actor, spec.number), document.notes
