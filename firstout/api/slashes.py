"""A route asked for without its last slash.

Django would answer 301, which clients follow with a GET. A dispatch posted to `incidents` would
then get 200 and the list of incidents, with nobody sent. A 308 keeps the method and the body.
"""

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import is_valid_path, re_path
from django.views.decorators.csrf import csrf_exempt

from departments.problems import Problem
from departments.rest.errors import error_response


@csrf_exempt
def add_slash(request: HttpRequest, route: str) -> HttpResponse:
    if not is_valid_path(f"{request.path_info}/"):
        raise Http404
    response = error_response(308, "moved", Problem("", "Every route ends in a slash. Add one."))
    response["Location"] = request.get_full_path(force_append_slash=True)
    return response


root_urlpatterns = [re_path(r"^(?P<route>.*[^/])$", add_slash, name="add-slash")]
