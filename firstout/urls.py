"""A topic's `urlpatterns` go under its department, and its `root_urlpatterns` outside any."""

from django.urls import URLPattern, URLResolver, include, path

from firstout.discovery import APPS, topics


def _patterns(package: str, name: str) -> list[URLPattern]:
    # Patterns are tried in turn, and the last apps have the busiest: dispatch and the boards.
    found = topics(package, reversed(APPS))
    return [pattern for topic in found for pattern in getattr(topic, name, ())]


_api: list[URLPattern | URLResolver] = [
    path("departments/<slug:slug>/", include(_patterns("api", "urlpatterns"))),
    *_patterns("api", "root_urlpatterns"),
]

urlpatterns = [
    path("api/v1/", include((_api, "api"))),
    path("d/<slug:slug>/", include(_patterns("views", "urlpatterns"))),
    *_patterns("views", "root_urlpatterns"),
]

handler400 = "firstout.error_pages.bad_request"
handler403 = "firstout.error_pages.forbidden"
handler404 = "firstout.error_pages.not_found"
handler500 = "firstout.error_pages.fault"
