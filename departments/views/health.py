from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.urls import path

from departments.models import Department


def healthz(request: HttpRequest) -> JsonResponse:
    try:
        Department.objects.exists()
    except DatabaseError:
        return JsonResponse({"status": "down"}, status=503)
    return JsonResponse({"status": "ok"})


root_urlpatterns = [path("healthz", healthz, name="healthz")]
