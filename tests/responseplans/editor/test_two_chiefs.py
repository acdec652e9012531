def test_the_second_to_save_a_line_is_told_and_loses_nothing(desk):
    first, second = desk.line("AID", 1), desk.line("AID", 1)
    first.post({"role": "Theirs"})
    told = second.post({"role": "Mine"})
    assert (told.status, told.values["role"]) == (412, ["Mine"])
    assert "role Theirs" in told.text
    assert desk.lines("AID")[0].role == "Theirs"
    assert told.post().status == 204
    assert desk.lines("AID")[0].role == "Mine"


def test_after_a_clash_both_versions_can_be_kept(desk):
    first, second = desk.line("AID", 1), desk.line("AID", 1)
    first.post({"role": "Theirs"})
    second.post({"role": "Mine"}).post(do="append")
    assert [line.role for line in desk.lines("AID")] == ["Theirs", "", "Mine"]


def test_a_redraw_does_not_hide_a_clash(desk):
    first, second = desk.line("AID", 1), desk.line("AID", 1)
    first.post({"role": "Theirs"})
    assert second.post(do="add:who").post(do="remove:who.1").post().status == 412


def test_edits_to_different_things_in_one_plan_all_succeed(desk):
    edits = [
        (desk.line("AID", 1), {"role": "Pump"}),
        (desk.line("AID", 2), {"text": "New note"}),
        (desk.part("call-types", "AID"), {"name": "Aid given"}),
        (desk.open("plan-edit-level", "AID", 1), {"name": "Still"}),
        (desk.new_line("AID"), {"who.0.type": "engine"}),
    ]
    assert [form.post(changes).status for form, changes in edits] == [204] * 5
    plan, lines = desk.schedule.call_type_by_code["AID"], desk.lines("AID")
    assert (plan.name, plan.levels[0].name) == ("Aid given", "Still")
    assert (lines[0].role, lines[1].text, len(lines)) == ("Pump", "New note", 3)


def test_an_edit_follows_its_line_when_others_move_it(desk):
    form = desk.line("AID", 1)
    desk.on_line("down", "AID", 1)
    form.post({"role": "Pump"})
    assert [line.role for line in desk.lines("AID")] == ["", "Pump"]


def test_an_edit_never_lands_on_a_lines_twin(desk):
    desk.on_line("copy", "AID", 1)
    first, second = desk.line("AID", 1), desk.line("AID", 1)
    first.post({"role": "Theirs"})
    assert second.post({"role": "Mine"}).status == 412


def test_a_line_is_not_added_to_a_level_that_took_anothers_place(desk):
    desk.open("plan-add-level", "AID").post({"name": "Box"})
    form = desk.new_line("AID", 2)
    desk.on_level("up", "AID", 2)
    assert form.post({"who.0.type": "engine"}).status == 412


def test_a_button_on_an_old_card_does_not_remove_the_wrong_line(desk):
    seen = desk.card("AID")[0].lines[0].mark
    desk.on_line("remove", "AID", 1)
    assert desk.on_line("remove", "AID", 1, seen=seen).status_code == 412
    assert len(desk.lines("AID")) == 1


def test_a_line_that_was_removed_meanwhile_can_be_saved_again(desk):
    form = desk.line("AID", 2)
    desk.on_line("remove", "AID", 2)
    told = form.post({"text": "Mine"})
    assert (told.status, told.post().status) == (412, 204)
    assert desk.lines("AID")[1].text == "Mine"


def test_a_zone_changed_or_removed_meanwhile_keeps_the_second_chiefs_input(desk):
    desk.open("plan-add-part", "zones").post({"name": "Hill"})
    first, second = desk.part("zones", "hill"), desk.part("zones", "hill")
    first.post({"name": "Their hill"})
    told = second.post({"name": "My hill"})
    assert told.status == 412 and "Their hill" in told.text
    desk.remove("zones", "hill")
    told = told.post()
    assert (told.status, told.post().status) == (412, 204)
    assert desk.schedule.zone_by_code["hill"].name == "My hill"
