"""How OpenAPI describes a route that answers with a table."""

from collections.abc import Iterable
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter


def as_csv(tables: Iterable[str] = ()) -> dict[str, Any]:
    """For `@route`. `tables` are the values of its `table` parameter, if it has one."""
    names = list(tables)
    parameters = [OpenApiParameter("table", str, "path", enum=names)] if names else []
    return {"responses": {(200, "text/csv"): OpenApiTypes.STR}, "parameters": parameters}
