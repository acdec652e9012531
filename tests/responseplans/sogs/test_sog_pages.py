from django.utils import timezone


def test_the_sogs_in_force_on_a_day_are_searched_by_number_and_subject(stoney):
    def listed(query):
        values = {"on": timezone.localdate().isoformat(), "q": query}
        response = stoney.client().get(stoney.url("sogs-in-force"), values)
        return "Fire apparatus response" in response.text

    assert [listed(query) for query in ("51.0", "APPARATUS", "hose")] == [True, True, False]


def test_adopting_says_which_text_of_the_sog_lacks_a_section(stoney):
    assert stoney.api().post("draft/facts/", {"code": "unadopted"}).status_code == 201
    assert stoney.api().edit("sogs/51.001/draft/", body="No sections.").status_code == 200
    text = stoney.client().get(stoney.url("plan-adopt")).text
    assert "the draft text of SOG 51.001" in text
    assert "the adopted text" not in text
