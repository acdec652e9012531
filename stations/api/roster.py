"""Each kind of thing on the roster has the same five operations."""

from django.urls import URLPattern, path

from departments.access import Actor, Permission
from departments.journal import writing
from departments.rest import IF_MATCH, DepartmentView, ListQuery, Page, paginate, route
from departments.values import Name, Value
from stations.kinds import KINDS, Kind


class RosterQuery(ListQuery):
    q: Name = ""
    """Part of a code or a name."""


def _routes(kind: Kind) -> list[URLPattern]:
    name, noun, spec = kind.slug.replace("-", "_"), kind.noun, kind.spec
    # The routes beneath a unit name it `unit`, so its own does too.
    key = "unit" if kind.slug == "apparatus" else "code"
    removal = (
        f"Delete a {noun}, unless something needs it."
        if kind.delete
        else f"Retire the {noun}, unless it is in use. PUT with `retired` false brings it back."
    )

    class Collection(DepartmentView):
        @route(Permission.READ, operation_id=f"{name}_list", description="In roster order.")
        def get(self, actor: Actor, query: RosterQuery) -> Page[spec]:  # type: ignore[valid-type]
            return paginate(self.request, query, kind.rows(query.q), kind.present, "pk")

        @route(Permission.RUN_FLEET, 201, description=f"Add one {noun}, under a new code.")
        def post(self, actor: Actor, body: spec) -> spec:  # type: ignore[valid-type]
            return kind.present(kind.add(actor, body))

    class Item(DepartmentView):
        @route(Permission.READ, responses={200: spec}, description=f"One {noun}, by its code.")
        def get(self, actor: Actor, **path: str) -> Value:
            found: Value = kind.read(path[key])
            return found

        @route(Permission.RUN_FLEET, description=f"Replace the {noun}. Honours If-Match.")
        def put(self, actor: Actor, body: spec, **path: str) -> spec:  # type: ignore[valid-type]
            with writing(actor, Permission.RUN_FLEET):
                self.require_match(kind.read(path[key]))
                return kind.present(kind.change(actor, path[key], body))

        @route(Permission.RUN_FLEET, description=removal, parameters=[IF_MATCH])
        def delete(self, actor: Actor, **path: str) -> None:
            with writing(actor, Permission.RUN_FLEET):
                self.require_match(kind.read(path[key]))
                kind.remove(actor, path[key])

    return [
        path(f"{kind.slug}/", Collection.as_view(), name=kind.slug),
        path(f"{kind.slug}/<str:{key}>/", Item.as_view(), name=noun.replace(" ", "-")),
    ]


urlpatterns = [pattern for kind in KINDS for pattern in _routes(kind)]
