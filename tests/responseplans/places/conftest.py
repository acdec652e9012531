from itertools import count

import pytest

from departments.importing.flow import import_file
from departments.importing.kinds import kind_named


@pytest.fixture
def bring(tmp_path, django_capture_on_commit_callbacks):
    """Import this content into a cast's department. It must succeed unless `fails`."""
    numbers = count()

    def run(cast, kind, content, *, fails=False, **how):
        path = tmp_path / f"file-{next(numbers)}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with django_capture_on_commit_callbacks(execute=True):
            outcome = import_file(cast.actor(), kind_named(kind), path, **how)
        assert bool(outcome.errors) == fails, outcome.errors
        return outcome

    return run


@pytest.fixture
def zones_at():
    def codes(cast, lat, lon):
        reply = cast.api("member").get("zones/", {"lat": lat, "lon": lon})
        return [zone["code"] for zone in reply.json()["results"]]

    return codes


@pytest.fixture
def swartz(example):
    return example("swartz-creek")
