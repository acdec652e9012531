"""Apparatus, from a roster."""

from collections.abc import Iterator

from departments.access import Actor, Permission
from departments.importing import Kind, Option, Run, Table, register
from departments.importing.columns import header_key
from departments.spelling import fold
from stations.importing.roster_changes import apparatus_specs
from stations.importing.units import FIELDS, IS_RESERVE, Units, cells_of


@register
class Apparatus(Kind):
    name = "apparatus"
    title = "Apparatus"
    help = "Each unit, with its station and what it can go as."
    permission = Permission.RUN_FLEET
    order = 20
    next_page = "fleet"
    most_rows = 10_000
    fields = FIELDS
    options = (
        Option("letter_t", "What T stands for", {"truck": "Truck", "tanker": "Tanker"}),
        Option(
            "new_stations",
            "A station that isn't listed yet",
            {"add": "Is added", "refuse": "Is an error"},
            unset="Is added, with a note",
        ),
    )
    samples = (
        ("E1", "Engine 1", "1", "", "engine", "rescue-tools", "ENG1", "no", "", "no"),
        ("L1", "Ladder 1", "1", "", "ladder", "", "", "no", "", "no"),
        ("E2", "Engine 2", "2", "", "engine, tanker", "", "", "no", "", "no"),
    )

    def guess(self, table: Table) -> dict[str, str]:
        columns = super().guess(table)
        if "code" not in columns and "name" in columns:
            columns["code"] = columns.pop("name")
        for index, header in enumerate(table.headers):
            if header_key(header) == header_key("status") and any(
                IS_RESERVE.get(fold("".join(ln.cells[index : index + 1]))) for ln in table.lines()
            ):
                columns.setdefault("reserve", header)
        return columns

    def run(self, run: Run) -> None:
        units = Units(run)
        for row in run.rows(0.1, 0.8):
            with run.checking(row):
                units.read(row)
        units.check_names()
        units.settle_agencies()
        units.roster.save([u for key, u in units.after.items() if u != units.before.get(key)])

    def export_rows(self, actor: Actor) -> Iterator[tuple[str, ...]]:
        return map(cells_of, apparatus_specs())
