from datetime import date

import pytest

from departments.signals import demo_loaded
from incidents.history.reading import current_schedule
from incidents.history.simulation import Simulation
from stations.live import live_fleet, roster_of
from tests.support.cast import EXAMPLE_SLUGS
from tests.support.history import report


@pytest.mark.parametrize("slug", EXAMPLE_SLUGS)
def test_the_demo_has_weeks_of_labelled_history_and_nothing_on_a_call(example, slug):
    cast = example(slug)
    demo_loaded.send(sender=None, actor=cast.actor())
    figures = report(cast)
    assert figures.simulated
    assert (figures.last_day - figures.first_day).days >= 28
    assert 45 < figures.turnout.p90 < 150 < figures.travel.p90 < 900
    assert "Simulated." in cast.client("member").get(cast.url("reports")).text
    assert not live_fleet(cast.department).status.committed
    assert cast.api().get("move-up-advice/").json()["gaps"] == []


def test_a_seed_always_gives_the_same_history(stoney):
    def simulate(seed):
        simulation = Simulation(
            roster_of(stoney.department), current_schedule(stoney.department), seed
        )
        return list(simulation.responses(date(2025, 1, 1), 3, 9))

    assert simulate("a") == simulate("a") != simulate("b")
