"""A topic's `urlpatterns` go under its department, and its `root_urlpatterns` outside any."""

from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularJSONAPIView

from firstout.discovery import topics


def _patterns(package: str, name: str) -> list[URLPattern]:
    return [pattern for topic in topics(package) for pattern in getattr(topic, name, ())]


_api: list[URLPattern | URLResolver] = [
    path("departments/<slug:slug>/", include(_patterns("api", "urlpatterns"))),
    *_patterns("api", "root_urlpatterns"),
    path("schema/", SpectacularJSONAPIView.as_view(authentication_classes=()), name="schema"),
]

urlpatterns = [
    path("api/v1/", include((_api, "api"))),
    path("d/<slug:slug>/", include(_patterns("views", "urlpatterns"))),
    *_patterns("views", "root_urlpatterns"),
]
