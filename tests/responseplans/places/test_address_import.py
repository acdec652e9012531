import json

import pytest

POINT = {"type": "Point", "coordinates": [-83.87, 43.0]}
FILES = [
    "Address,Zone\n12 N Oak St,station-2",
    "Address;Lat;Lon\n12 North Oak Street;43,0;-83,87",
    "Street,Latitude,Longitude\n12 N Oak St,43,-83.87",
    "Add_Number,St_PreDir,St_Name,St_PosTyp,Y,X\n12.0,N,OAK,ST,43,-83.87",
    "ROAD,LOW,HIGH,PARITY,DISTRICT\nN Oak St,98,2,E,Station 2's area",
    "Street,Range,Zones\nN Oak St,2-98,STATION-2",
    json.dumps({"type": "Feature", "properties": {"FULLADDR": "12 N OAK ST"}, "geometry": POINT}),
]


def place(cast, address):
    return cast.api().get("place/", {"address": address}).json()


@pytest.mark.parametrize("content", FILES)
def test_address_files_are_read_as_departments_and_counties_lay_them_out(swartz, bring, content):
    assert bring(swartz, "addresses", content).added == 1
    assert place(swartz, "12 n oak st")["zones"] == ["station-2"]


def test_importing_again_updates_and_keeps_what_the_file_has_no_column_for(swartz, bring):
    bring(swartz, "addresses", "Address,Zone,Notes\n12 Oak St,gaines,Dog")
    outcome = bring(swartz, "addresses", "Address,Zone\n12 OAK STREET,flushing")
    assert (outcome.added, outcome.changed) == (0, 1)
    assert (place(swartz, "12 Oak St")["zones"], place(swartz, "12 Oak St")["notes"]) == (
        ["flushing"],
        ["Dog"],
    )


def test_apartments_count_once(swartz, bring):
    content = "Address,Zone\n12 Oak St Apt 1,gaines\n12 Oak St Apt 2,gaines"
    assert bring(swartz, "addresses", content).added == 1


def test_every_error_has_its_row_and_column_and_nothing_is_stored(swartz, bring):
    content = (
        "Street,From,To,Side,Zone\nA St,1,9,,gaines\nB St,1,9,,gains\n"
        "C St,x,9,,gaines\nD St,1,9,up,gaines"
    )
    errors = bring(swartz, "addresses", content, fails=True).errors
    assert [(e.row, e.column) for e in errors] == [(3, "Zone"), (4, "From"), (5, "Side")]
    assert "Did you mean 'gaines'" in errors[0].message
    assert place(swartz, "1 A St")["code"] == "invalid"


def test_every_zone_in_a_cell_counts(swartz, bring):
    bring(swartz, "addresses", 'Street,Zones\nLine Rd,"station-2, station-1"')
    assert place(swartz, "4 Line Rd")["zones"] == ["station-2", "station-1"]
