"""Choosing a department."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from departments.access import Actor, Permission, departments_of
from departments.models import User
from departments.pages import go_to, page


@login_required
def home(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    memberships = departments_of(request.user)
    if len(memberships) == 1:
        return redirect("department", memberships[0].department.slug)
    return render(request, "departments/home.html", {"memberships": memberships})


@page(Permission.SEE_BOARD)
def department(request: HttpRequest, actor: Actor) -> HttpResponse:
    return go_to(request, actor, "dispatch" if actor.can(Permission.READ) else "board")


urlpatterns = [path("", department, name="department")]
root_urlpatterns = [
    path("", home, name="home"),
]
