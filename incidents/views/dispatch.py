from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path

from departments.access import Actor, Permission
from departments.pages import is_htmx, page
from responseplans.call_form import CallForm
from responseplans.revisions import revision_in_force


@page(Permission.READ)
def dispatch(request: HttpRequest, actor: Actor) -> HttpResponse:
    ready = revision_in_force(actor.department) is not None
    form = CallForm(actor.department, request.GET) if ready else None
    template = "dispatch_update" if form and is_htmx(request) else "dispatch"
    return render(request, f"incidents/{template}.html", {"form": form})


urlpatterns = [path("dispatch/", dispatch, name="dispatch")]
