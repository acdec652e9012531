from django.urls import path

from departments.access import Actor, Permission
from departments.rest import DepartmentView, route
from responseplans.calls import RecommendationBody
from responseplans.recommending import assumed_fleet, recommend
from responseplans.replies import RunCard, run_card
from stations.live import live_fleet


class Recommendations(DepartmentView):
    @route(Permission.READ)
    def post(self, actor: Actor, body: RecommendationBody) -> RunCard:
        """Resolve a call. Changes nothing."""
        department = actor.department
        if body.assume is None:
            fleet = live_fleet(department, body.at)
        else:
            fleet = assumed_fleet(department, body.at, body.assume, live=body.assume.live)
        return run_card(recommend(department, body, fleet=fleet))


urlpatterns = [path("recommendations/", Recommendations.as_view(), name="recommendations")]
