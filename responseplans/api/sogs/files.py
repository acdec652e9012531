"""Files going in and out: uploads, attachments and the SOG's PDF."""

from typing import Any

from django.http import FileResponse, HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from rest_framework.parsers import MultiPartParser

from departments.access import Actor, Permission
from departments.rest import DepartmentView, route
from departments.rest.errors import Error
from departments.values import Value
from responseplans.api.sogs.revisions import Which
from responseplans.services.sog_attachments import attach, attachment_of, remove_attachment
from responseplans.services.sog_uploads import content_of, start_from_file
from responseplans.sogs.downloads import download
from responseplans.sogs.printing.document import sog_pdf
from responseplans.sogs.register import guideline
from responseplans.sogs.replies import SogFile, SogReply, sog_file, sog_reply


def _takes_a_file(**fields: object) -> dict[str, Any]:
    file = {"type": "string", "format": "binary", "description": "A .docx or .pdf, up to 10 MB."}
    form = {"type": "object", "properties": {"file": file, **fields}, "required": ["file"]}
    return {"request": {"multipart/form-data": form}, "responses": {415: Error}}


class UploadedSog(SogReply):
    notes: list[str]
    """What could not be brought over from the file."""


class Uploads(DepartmentView):
    parser_classes = [MultiPartParser]

    @route(Permission.EDIT_PLANS, 201, **_takes_a_file(number={"type": "string"}))
    def post(self, actor: Actor) -> UploadedSog:
        """Start an SOG from a file, which stays attached. `number` defaults to the file's own."""
        name, content = content_of(self.request.FILES.get("file"))
        found, notes = start_from_file(actor, name, content, self.request.POST.get("number", ""))
        return UploadedSog(**dict(sog_reply(actor, found)), notes=notes)


class Attachments(DepartmentView):
    parser_classes = [MultiPartParser]

    @route(Permission.EDIT_PLANS, 201, **_takes_a_file())
    def post(self, actor: Actor, number: str) -> SogFile:
        """Attach a file without reading it, so a scan will do."""
        return sog_file(attach(actor, number, *content_of(self.request.FILES.get("file"))))


class Attachment(DepartmentView):
    @route(Permission.READ, responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, actor: Actor, number: str, key: str) -> FileResponse:
        """Download an attachment."""
        return download(attachment_of(guideline(actor, number).sog, key))

    @route(Permission.EDIT_PLANS)
    def delete(self, actor: Actor, number: str, key: str) -> None:
        """Remove an attachment for good."""
        remove_attachment(actor, number, key)


class SogToPrint(Value):
    revision: Which = ""
    """A number, `draft` or `current`, which is the default."""


class Printed(DepartmentView):
    @route(Permission.READ, responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, actor: Actor, number: str, query: SogToPrint) -> HttpResponse:
        """The SOG with the full response schedule that it orders."""
        found = guideline(actor, number)
        return sog_pdf(found, found.chosen(actor, query.revision)).response()


urlpatterns = [
    path("sog-uploads/", Uploads.as_view(), name="sog-uploads"),
    path("sogs/<str:number>/attachments/", Attachments.as_view(), name="sog-attachments"),
    path("sogs/<str:number>/attachments/<str:key>/", Attachment.as_view(), name="sog-attachment"),
    path("sogs/<str:number>/pdf/", Printed.as_view(), name="sog-pdf"),
]
