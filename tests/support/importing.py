"""Importing text or bytes as a file."""

from io import BytesIO

import pytest
from openpyxl import Workbook

from departments.importing.flow import import_file
from departments.importing.kinds import kind_named


def workbook(sheets, merged=()):
    """By name, each sheet's rows. `merged` ranges are on the last sheet."""
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    content = BytesIO()
    book.save(content)
    return content.getvalue()


def errors(outcome):
    return [error.told(outcome.row_word) for error in outcome.errors]


def notes(outcome):
    return "\n".join(note.told(outcome.row_word) for note in outcome.notes)


class Importer:
    def __init__(self, cast, folder):
        self.cast, self.folder = cast, folder

    def attempt(self, kind, content, name="file.csv", **choices):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return import_file(self.cast.actor(), kind_named(kind), path, **choices)

    def load(self, kind, content, **choices):
        outcome = self.attempt(kind, content, **choices)
        assert errors(outcome) == []
        return outcome

    def export(self, kind):
        return self.cast.api().get(f"import-kinds/{kind}/export/").getvalue()


@pytest.fixture
def importer_for(tmp_path):
    return lambda cast: Importer(cast, tmp_path)


@pytest.fixture
def newtown(empty, importer_for):
    """Imports into an empty department."""
    return importer_for(empty)
