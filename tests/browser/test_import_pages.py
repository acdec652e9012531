from playwright.sync_api import expect

from tests.support.browser import sign_in

ROSTER = "Wagon;Station;Type\nE1;01;E\nE2;2;E\nL1;1;L\n"


def test_a_chief_takes_a_new_department_from_its_roster_to_an_adopted_plan(window, server):
    server.run("create_department", "newtown", "--time-zone", "UTC", "--chief", "chief")
    page = window()
    sign_in(page, server)
    page.goto(f"{server.url}/d/newtown/setup/")

    page.get_by_role("link", name="Import stations").click()
    page.get_by_label("Or paste cells").fill("Station\tName\n1\tCentral\n2\tMill Park\n")
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import 2 rows").click()
    page.get_by_role("link", name="Back to the checklist").click()

    # Blank lines make the file large enough to be left to the worker.
    content = (ROSTER + "\n" * 110_000).encode("utf-16")
    file = {"name": "roster.csv", "mimeType": "text/csv", "buffer": content}
    page.get_by_role("link", name="Import apparatus").click()
    page.get_by_label("Choose a file").set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("No column was found for 'Unit'")).to_be_visible()
    page.get_by_label("Unit (needed)").select_option("Wagon")
    page.get_by_role("button", name="Preview again").click()
    expect(page.get_by_text("ladder at station 1")).to_be_visible()
    page.get_by_role("button", name="Import 3 rows").click()
    page.get_by_role("link", name="Back to the checklist").click()

    page.get_by_role("link", name="Starter plans").click()
    page.get_by_role("button", name="Add the volunteer plans").click()
    page.get_by_role("link", name="Adopt the plans").click()
    page.get_by_label("What changed, and why").fill("Our first plans")
    page.get_by_role("button", name="Adopt", exact=True).click()
    expect(page.get_by_text("Revision 1 is adopted.")).to_be_visible()
    page.goto(f"{server.url}/d/newtown/setup/")
    expect(page.get_by_text("Plans are in force.")).to_be_visible()
