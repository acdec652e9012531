from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.browser import sign_in
from tests.support.cast import EXAMPLE_SLUGS


def violations(page):
    found = Axe().run(page, context="main").response["violations"]
    return [(rule["id"], node["html"]) for rule in found for node in rule["nodes"]]


def test_a_place_is_picked_from_the_keyboard_by_address_or_on_the_map(server, window):
    page = window()
    sign_in(page, server)
    page.goto(f"{server.url}/d/swartz-creek/dispatch/?call_type=VEHICLE-MINOR")
    address, card = page.get_by_role("combobox", name="Address"), page.locator("#card")

    page.get_by_text("Pick on the map").press("Enter")
    page.get_by_role("application").press("ArrowDown")
    page.get_by_role("application").press("Enter")
    expect(page.get_by_text("Pinned at")).to_be_visible()
    expect(card).to_contain_text("Station 1's area")

    address.fill("1500 Seymour Rd")
    expect(card).to_contain_text("could be more than one place")
    expect(page.get_by_text("Pinned at")).to_be_hidden()
    expect(page.locator("#address-options li")).to_have_count(2)
    address.press("ArrowDown")
    assert violations(page) == []
    address.press("Enter")
    expect(address).to_have_value("1500 N Seymour Road")
    expect(card).to_contain_text("Station 2's area")

    page.goto(f"{server.url}/d/swartz-creek/map/")
    page.get_by_role("combobox").fill("creeks")
    page.get_by_role("option").first.click()
    expect(page.locator("#found")).to_contain_text("Key box")
    expect(page.locator(".pin")).to_be_visible()
    assert violations(page) == []


OVERLAPS = """() => {
  const boxes = (what) => [...document.querySelectorAll(what)].map((el) => [el, el.getBoundingClientRect()]);
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  const marks = boxes(".house path, .house text");
  return boxes(".map text")
    .filter(([el, box]) => marks.some(([mark, at]) => mark.parentNode !== el.parentNode && meet(box, at)))
    .map(([el]) => el.textContent);
}"""  # noqa: E501


def test_no_label_lies_on_a_station_at_any_zoom(server, window):
    page = window()
    sign_in(page, server)
    for slug in EXAMPLE_SLUGS:
        page.goto(f"{server.url}/d/{slug}/map/")
        expect(page.locator(".map-scale")).to_contain_text("mi")
        assert page.locator(".labels text:visible").count() > 1
        for button in ("Zoom in", "Zoom out", "Zoom out", "Zoom out"):
            page.get_by_role("button", name=button).click()
            assert page.evaluate(OVERLAPS) == [], slug
