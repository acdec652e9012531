from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from departments.models import Department
from departments.problems import Refused
from responseplans.department_file import (
    EXAMPLES,
    export_department,
    load_department,
    read_file,
    write_file,
)
from tests.support.cast import EXAMPLE_SLUGS, example_file

SMALL = """\
firstout: 1
department: {slug: peña, name: Peña Fire, time_zone: America/Denver}
roster:
  stations: [{code: 01}]
  apparatus: [{code: 1331, station: 01, types: [engine], aliases: [no]}]
sogs: [{number: 51.010, draft: {subject: Response}}]
""".replace("slug: peña", "slug: pena")


@pytest.mark.parametrize("slug", EXAMPLE_SLUGS)
def test_an_example_loads_and_exports_without_loss(example, slug):
    exported = export_department(example(slug).department)
    assert exported == example_file(slug)
    assert read_file(write_file(exported).encode()) == exported
    assert "not any department's current policy" in exported.department.notice


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved_and_codes_stay_text(encoding):
    file = read_file(SMALL.replace("\n", "\r\n").encode(encoding))
    unit = file.roster.apparatus[0]
    assert (file.department.name, file.sogs[0].number) == ("Peña Fire", "51.010")
    assert (unit.code, unit.station, unit.aliases) == ("1331", "01", ("no",))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("unit,station\nE1,1\n", "not a department file"),
        (SMALL.replace("firstout: 1", "firstout: 2"), "newer FirstOut"),
        (SMALL + "sogs: []\n", "Line 7: 'sogs' is given twice"),
        (SMALL + "x: [", "not valid YAML"),
        (SMALL + "a: &a [1]\nb: *a\n", "alias"),
        pytest.param(SMALL + "a: " + "[" * 60 + "]" * 60, "nested too deeply", id="deep"),
        (SMALL.replace("America/Denver", "America/Denvr"), "Did you mean 'America/Denver'"),
        (SMALL.replace("station: 01", "station: 7"), "roster.apparatus.0.station: No station '7'"),
        (SMALL.replace("[{code: 01}]", "[{code: 01}, {code: 01}]"), "listed twice"),
    ],
)
def test_a_bad_file_says_what_is_wrong_and_loads_nothing(db, content, complaint):
    with pytest.raises(Refused, match=complaint):
        load_department(read_file(content.encode()))
    assert not Department.objects.exists()


def test_the_commands_copy_a_department_under_another_name(db, tmp_path):
    out = StringIO()
    call_command("load_department", EXAMPLES / "township.yaml", "--chief", "pat", stdout=out)
    call_command("export_department", "township", tmp_path / "copy.yaml")
    call_command("load_department", tmp_path / "copy.yaml", "--slug", "copy", stdout=out)
    first, second = (
        export_department(Department.objects.get(slug=s)) for s in ("township", "copy")
    )
    assert (first.roster, first.schedule) == (second.roster, second.schedule)
    assert "/welcome/?code=" in out.getvalue()
    with pytest.raises(CommandError, match="already a department 'township'"):
        call_command("load_department", tmp_path / "copy.yaml")
