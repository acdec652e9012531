"""Small dispatch logs."""

from datetime import UTC, datetime, timedelta

from departments.importing.flow import import_file
from departments.importing.kinds import kind_named
from incidents.history.responses import Logged
from incidents.reports.building import ReportQuery, report_on

NOON = datetime(2025, 1, 15, 17, tzinfo=UTC)
"""In New York."""


def logged(call, unit, minute=0, busy=30, **fields):
    """A response some minutes after noon, which lasts `busy` minutes."""
    usual = {"responding": 60, "on_scene": 300, "cleared": busy and busy * 60}
    return Logged(NOON + timedelta(minutes=minute), str(call), unit, **(usual | fields))


def import_log(cast, folder, *lines, **options):
    path = folder / "log.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    return import_file(cast.actor(), kind_named("incidents"), path, **options)


def report(cast, **query):
    return report_on(cast.department, ReportQuery(**query))
