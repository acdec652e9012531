import random

from responseplans.places.labels import ABOVE, BELOW, Extent, Obstacles


def overlap(a, b, pixel):
    across, down = (b.x - a.x) / pixel, (b.y - a.y) / pixel
    return abs(across) < a.half_width + b.half_width and (
        a.top < down + b.bottom and down + b.top < a.bottom
    )


def test_the_room_is_the_widest_view_up_to_which_two_things_never_overlap():
    rng = random.Random(1)
    for _ in range(300):
        label = Extent.of_label(0, 0, "x" * rng.randint(1, 20), rng.choice([-14, 4, 38]))
        station = Extent.of_station(rng.uniform(-90, 90), rng.uniform(-60, 60), "11")
        room = label.room_beside(station)
        assert not any(overlap(label, station, min(room, 99) * n / 100) for n in range(1, 100))
        assert room > 99 or overlap(label, station, room * 1.0001)


def test_a_label_moves_out_of_a_stations_way_but_not_out_of_its_zone():
    station = Obstacles([Extent.of_station(100, 88, "1")])
    assert Obstacles([]).place(100, 100, "North", 300, 300, centred=False)[0] == ABOVE
    baseline, room = station.place(100, 100, "North", 300, 300, centred=False)
    assert (baseline, room > 1) == (BELOW, True)
    assert station.place(100, 100, "North", 300, 40, centred=False)[1] < 1
