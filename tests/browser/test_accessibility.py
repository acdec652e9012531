import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.browser import sign_in

MAIN_PAGES = [
    "dispatch/?call_type=structure&zones=area-13&state.1331=busy",
    "incidents/",
    "incidents/{incident}/",
    "board/",
    "fleet/",
    "fleet/rotation/",
    "plans/",
    "plans/call-types/STRUCTURE/",
    "plans/check/",
    "sogs/",
    "sogs/guidelines/51.001/",
    "map/",
    "reports/",
    "setup/",
    "setup/imports/",
    "setup/people/",
    "setup/event-log/",
    "setup/status/",
]


def serious_problems(page):
    violations = Axe().run(page).response["violations"]
    return [
        (page.url, found["id"], found["nodes"][0]["html"][:200])
        for found in violations
        if found["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_problem_on_the_main_pages(window, server, scheme):
    with server.api("stoney-point") as api:
        call = {"call_type": "MVC", "zones": ["area-13"]}
        incident = api.post("incidents/", json=call).json()["id"]
    page = window(color_scheme=scheme)
    page.goto(f"{server.url}/login/")
    problems = serious_problems(page)
    sign_in(page, server)
    for path in MAIN_PAGES:
        assert page.goto(f"{server.url}/d/stoney-point/{path.format(incident=incident)}").ok, path
        page.locator(".htmx-request").first.wait_for(state="detached")
        problems += serious_problems(page)
    assert problems == []


def test_the_api_reference_lists_the_routes_with_no_outside_script(window, server):
    page = window()
    page.goto(f"{server.url}/api/v1/reference/")
    page.get_by_role("link", name="Dispatch", exact=True).click()
    route = page.locator(".opblock", has_text="recommendations").first
    route.locator(".opblock-summary-path").click()
    expect(route).to_contain_text("Request body")
