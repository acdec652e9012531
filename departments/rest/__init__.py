"""What every REST route has in common."""

from departments.rest.paging import ListQuery, Page, paginate
from departments.rest.routes import IF_MATCH, DepartmentView, etag_of, route

__all__ = ["IF_MATCH", "DepartmentView", "ListQuery", "Page", "etag_of", "paginate", "route"]
