"""A route's annotations are its validation and its OpenAPI entry, so the two can't drift."""

from collections.abc import Callable
from functools import wraps
from hashlib import blake2b
from typing import Any, get_type_hints

from django.http import HttpResponse, HttpResponseBase, HttpResponseNotModified
from django.utils import timezone
from django.utils.http import parse_etags
from django_scopes import scope
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from pydantic import BaseModel
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.views import APIView

from departments.access import Permission, actor_for
from departments.models import ApiToken, User
from departments.problems import Refused, Stale
from departments.rest.errors import Error
from departments.values import parse, parse_json

Handler = Callable[..., Any]

IF_MATCH = OpenApiParameter(
    "If-Match", str, OpenApiParameter.HEADER, description="The ETag from an earlier GET."
)
IF_NONE_MATCH = OpenApiParameter(
    "If-None-Match", str, OpenApiParameter.HEADER, description="The ETag of a copy that you have."
)


class AlwaysJson(DefaultContentNegotiation):
    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class DepartmentView(APIView):
    content_negotiation_class = AlwaysJson

    def require_match(self, current: BaseModel) -> None:
        """Honour If-Match, given what GET would answer now. Call it inside `writing`."""
        sent = self.request.headers.get("If-Match")
        if sent is not None and not _matches(sent, etag_of(current)):
            raise Stale("Somebody changed this since you read it. Read it again, then retry.")


def etag_of(value: BaseModel) -> str:
    return _etag(value.model_dump_json().encode())


def _etag(content: bytes) -> str:
    return f'"{blake2b(content, digest_size=12).hexdigest()}"'


def _matches(header: str, etag: str) -> bool:
    # A proxy that compresses marks the tag as weak, but it still names the same content.
    return any(tag.removeprefix("W/") in ("*", etag) for tag in parse_etags(header))


def route(permission: Permission, status: int = 200, **schema: Any) -> Callable[[Handler], Handler]:
    """Call `method(self, actor, [body], [query], **path)` in its department's scope.

    `body` and `query` are parsed into the models that they are annotated with. The method
    returns a model, None for 204, or a ready response. `schema` goes to `extend_schema`, and its
    `responses` and `parameters` add to those that the annotations give.
    """

    def decorate(method: Handler) -> Handler:
        hints = get_type_hints(method)
        body, query, reply = hints.get("body"), hints.get("query"), hints.get("return")

        @wraps(method)
        def handler(self: APIView, request: Request, slug: str, **path: Any) -> HttpResponseBase:
            assert isinstance(request.user, User)
            token = request.auth if isinstance(request.auth, ApiToken) else None
            actor = actor_for(request.user, slug, token)
            actor.department.stamps_are_current = True
            actor.require(permission)
            if body:
                path["body"] = parse_json(body, _document(request))
            if query:
                path["query"] = parse(query, request.query_params.dict())
            with scope(department=actor.department), timezone.override(actor.department.zone):
                return _respond(request, method(self, actor, **path), status)

        responses: dict[Any, Any] = dict.fromkeys((400, 401, 403, 404), Error)
        if method.__name__ != "get":
            responses |= dict.fromkeys((409, 412, 413), Error)
        parameters = [*_parameters(query), *schema.get("parameters", ())]
        if method.__name__ == "put":
            parameters.append(IF_MATCH)
        if reply is type(None):
            responses[204] = None
        elif isinstance(reply, type) and issubclass(reply, BaseModel):
            responses[status] = reply
            if method.__name__ == "get":
                parameters.append(IF_NONE_MATCH)
                responses[304] = OpenApiResponse(description="Your copy is current.")
        described = {"request": body} | schema
        described["responses"] = responses | schema.get("responses", {})
        described["parameters"] = parameters
        return extend_schema(**described)(handler)

    return decorate


def _document(request: Request) -> bytes:
    document: bytes = request.body.strip()
    # Read as {}, a body that a client forgot would replace what is there with nothing.
    if not document and request.method == "PUT":
        raise Refused("The body is empty. Send the whole of the new value, as JSON.")
    return document or b"{}"


def _respond(request: Request, answer: Any, status: int) -> HttpResponseBase:
    if answer is None:
        return HttpResponse(status=204)
    if isinstance(answer, HttpResponseBase):
        return answer
    content = answer.model_dump_json().encode()
    response: HttpResponse = HttpResponse(content, "application/json", status)
    if request.method in ("GET", "PUT"):
        etag = _etag(content)
        if request.method == "GET" and _matches(request.headers.get("If-None-Match", ""), etag):
            response = HttpResponseNotModified()
        response["ETag"] = etag
    return response


def _parameters(query: type[BaseModel] | None) -> list[OpenApiParameter]:
    if query is None:
        return []
    described = query.model_json_schema()
    return [
        OpenApiParameter(
            name, _inline(schema, described), required=name in described.get("required", ())
        )
        for name, schema in described["properties"].items()
    ]


def _inline(schema: dict[str, Any], root: dict[str, Any]) -> dict[str, Any]:
    """A query parameter is absent rather than null, and has no components to refer to."""
    options = [option for option in schema.get("anyOf", ()) if option.get("type") != "null"]
    if len(options) == 1:
        schema = options[0]
    if "$ref" in schema:
        schema = root["$defs"][schema["$ref"].rsplit("/", 1)[1]]
    return schema
