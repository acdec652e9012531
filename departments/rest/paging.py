"""Cursor pages."""

from collections.abc import Callable
from typing import Annotated, Any, Generic, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from pydantic import BaseModel, Field
from rest_framework.exceptions import NotFound
from rest_framework.pagination import CursorPagination
from rest_framework.request import Request

from departments.problems import Problem, Refused
from departments.values import Text, Value

T = TypeVar("T", bound=BaseModel)


class ListQuery(Value):
    """Subclass this to add a list's filters."""

    cursor: Text = ""
    limit: Annotated[int, Field(ge=1, le=500)] = 100


class Page(BaseModel, Generic[T]):
    results: list[T]
    next: str | None = None
    previous: str | None = None

    @classmethod
    def model_parametrized_name(cls, params: tuple[Any, ...]) -> str:
        return f"{params[0].__name__}Page"


def paginate(
    request: Request,
    query: ListQuery,
    rows: QuerySet[Any],
    present: Callable[[Any], T],
    ordering: str = "-pk",
) -> Page[T]:
    pager = CursorPagination()
    pager.ordering, pager.page_size = ordering, query.limit
    try:
        found = pager.paginate_queryset(rows, request) or []
    except (NotFound, ValidationError, ValueError):
        raise Refused(Problem("cursor", "Use a cursor from `next` or `previous`.")) from None
    return Page(
        results=[present(row) for row in found],
        next=pager.get_next_link(),
        previous=pager.get_previous_link(),
    )
