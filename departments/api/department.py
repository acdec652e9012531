from django.http import HttpResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel
from rest_framework.request import Request

from departments.access import Actor, Permission, departments_of
from departments.journal import writing
from departments.models import User
from departments.rest import DepartmentView, Page, route
from departments.rest.errors import Error
from departments.services.departments import change_settings, settings_of
from departments.specs import DepartmentSettings


class MyDepartment(BaseModel):
    slug: str
    name: str
    role: str


class Departments(DepartmentView):
    @extend_schema(operation_id="departments_list", responses={200: Page[MyDepartment], 401: Error})
    def get(self, request: Request) -> HttpResponse:
        """The departments that this login or token opens, and its role in each."""
        assert isinstance(request.user, User)
        only = getattr(request.auth, "department_id", None)
        results = [
            MyDepartment(slug=m.department.slug, name=m.department.name, role=m.role)
            for m in departments_of(request.user)
            if only in (None, m.department_id)
        ]
        return HttpResponse(Page(results=results).model_dump_json(), "application/json")


class Settings(DepartmentView):
    @route(Permission.READ, operation_id="department_retrieve", tags=["departments"])
    def get(self, actor: Actor) -> DepartmentSettings:
        """The department's settings."""
        return settings_of(actor.department)

    @route(Permission.MANAGE, operation_id="department_update", tags=["departments"])
    def put(self, actor: Actor, body: DepartmentSettings) -> DepartmentSettings:
        """Replace the settings."""
        with writing(actor, Permission.MANAGE):
            actor.department.refresh_from_db()
            self.require_match(settings_of(actor.department))
            change_settings(actor, body)
        return settings_of(actor.department)


urlpatterns = [path("", Settings.as_view(), name="department")]
root_urlpatterns = [path("departments/", Departments.as_view(), name="departments")]
