"""The files kept with an SOG."""

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.urls import path
from django.views.decorators.http import require_POST

from departments.access import Actor, Permission
from departments.forms import posted, show_form, showing_refusals
from departments.pages import go_to, page
from responseplans.services.sog_attachments import attach, attachment_of, remove_attachment
from responseplans.services.sog_uploads import content_of
from responseplans.sogs.downloads import download
from responseplans.sogs.forms import FileForm
from responseplans.sogs.register import guideline


@page(Permission.EDIT_PLANS)
def attachments(request: HttpRequest, actor: Actor, number: str) -> HttpResponse:
    found, form = guideline(actor, number), FileForm(posted(request), request.FILES or None)
    if form.is_valid():
        with showing_refusals(form):
            kept = attach(actor, number, *content_of(form.cleaned_data["file"]))
            messages.success(request, f"{kept} is attached.")
            return go_to(request, actor, "sog-attachments", number)
    files = found.sog.attachments.all()
    return show_form(request, "sogs/attachments.html", form, sog=found, attachments=files)


@page(Permission.READ)
def attachment(request: HttpRequest, actor: Actor, number: str, key: str) -> FileResponse:
    return download(attachment_of(guideline(actor, number).sog, key))


@page(Permission.EDIT_PLANS)
@require_POST
def detach(request: HttpRequest, actor: Actor, number: str, key: str) -> HttpResponse:
    remove_attachment(actor, number, key)
    messages.success(request, "The file is removed.")
    return go_to(request, actor, "sog-attachments", number)


_FILES = "sogs/guidelines/<str:number>/attachments"
urlpatterns = [
    path(f"{_FILES}/", attachments, name="sog-attachments"),
    path(f"{_FILES}/<str:key>/", attachment, name="sog-attachment"),
    path(f"{_FILES}/<str:key>/remove/", detach, name="sog-detach"),
]
