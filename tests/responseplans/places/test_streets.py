import pytest

from responseplans.places.streets import read_street


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("N. Main Street", "north main st"),
        ("Fifth Avenue N.W.", "5th AV northwest"),
        ("Saint Mary's Rd.", "St Marys Road"),
        ("I-69 eastbound", "Interstate 69 EB"),
        ("I69", "i 69"),
        ("U.S. Highway 23", "US HWY 23"),
        ("Cañon Way", "CANON WY"),
    ],
)
def test_spellings_of_one_street_are_the_same(one, other):
    assert read_street(one) == read_street(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [("E St", "East St"), ("N Main St", "S Main St"), ("Oak St", "Oak Ct"), ("Ave N", "Ave S")],
)
def test_different_streets_stay_apart(one, other):
    assert not read_street(one).could_mean(read_street(other))
