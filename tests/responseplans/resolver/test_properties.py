"""The fill rule on small random plans and fleets, against a solver that tries everything."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from responseplans.resolver import Sent
from stations.fleet import FleetStatus, Lineup
from tests.support.plans import card_for, codes, roster_of, schedule_of, unit

TYPES = ["engine", "tender", "ladder"]
TOOLS = ["medical", "jaws"]
CASES = 150


def random_case(rng):
    units = [
        unit(
            f"U{n}",
            rng.choice("123"),
            " ".join(rng.sample(TYPES, rng.choice([1, 1, 2]))),
            " ".join(rng.sample(TOOLS, rng.randint(0, 2))),
            shared_crew=rng.choice(["", "", "a", "b"]),
        )
        for n in range(rng.randint(2, 7))
    ]
    names = [u.code for u in units]
    lineup = Lineup("floor", tuple(rng.sample(names, rng.randint(1, len(names)))))
    crews = {"a": 1, "b": rng.randint(1, 2)}
    roster = roster_of(*units, lineups={"floor": lineup}, shared_crews=crews)
    status = FleetStatus(
        out_of_service={name: "" for name in names if rng.random() < 0.12},
        committed=frozenset(name for name in names if rng.random() < 0.08),
        crew={name: 0 for name in names if rng.random() < 0.05},
    )

    def choice():
        return rng.choice(
            [
                {"unit": rng.choice(names)},
                {"type": rng.choice(TYPES)},
                {"type": rng.choice(TYPES), "stations": rng.sample("123", 2)},
                {"capabilities": [rng.choice(TOOLS)]},
                {"lineup": "floor", "position": rng.randint(1, 3)},
            ]
        )

    def line():
        who = [choice() for _ in range(rng.choice([1, 1, 2]))]
        return {
            "who": who,
            "kind": rng.choice(["send"] * 5 + ["make_sure"]),
            "count": 2 if "unit" not in who[0] and rng.random() < 0.2 else 1,
            "stand_in": rng.random() < 0.2,
        }

    return roster, status, [[line() for _ in range(rng.randint(1, n))] for n in (4, 3)]


class Oracle:
    """The fill rule for one level, straight from its text."""

    def __init__(self, roster, status):
        self.roster, self.units = roster, roster.units
        self.left = Counter(roster.shared_crews)
        self.left.subtract(self.units[code].shared_crew for code in status.committed)
        away = {*status.out_of_service, *status.committed, *status.crew}
        self.ready = [code for code in self.units if code not in away and self.crewed([code])]

    def crewed(self, going):
        used = Counter(self.units[code].shared_crew for code in going)
        return all(count <= self.left[group] for group, count in used.items() if group)

    def matches(self, choice, code):
        candidate = self.units[code]
        if "unit" in choice:
            return code == choice["unit"]
        if "lineup" in choice:
            return code in self.roster.lineups["floor"].units
        return (
            choice.get("type", candidate.types[0]) in candidate.types
            and set(choice.get("capabilities", ())) <= candidate.capabilities
            and candidate.station in choice.get("stations", "123")
        )

    def ranked(self, who):
        found = []
        for choice in who:
            if "lineup" in choice:
                floor = [code for code in self.roster.lineups["floor"].units if code in self.ready]
                found += floor[choice["position"] - 1 :] + floor[: choice["position"] - 1][::-1]
            else:
                able = [code for code in self.ready if self.matches(choice, code)]
                found += sorted(able, key=lambda code: self.units[code].station)
        return list(dict.fromkeys(found))

    def stand_in_for(self, choice):
        if "unit" in choice or "lineup" in choice:
            code = choice.get("unit") or self.roster.lineups["floor"].units[0]
            return {"type": self.units[code].types[0]}
        return {key: choice[key] for key in choice if key != "stations"}

    def best_sends(self, options):
        def merit(picks):
            empty = [pick is None for pick in picks]
            ranks = [o.index(p) for o, p in zip(options, picks, strict=True) if p]
            return sum(empty), empty, ranks

        def lawful(picks):
            going = [pick for pick in picks if pick]
            return len(set(going)) == len(going) and self.crewed(going)

        return list(min(filter(lawful, product(*([*o, None] for o in options))), key=merit))

    def fill(self, lines):
        places, alone = [], set()
        for number, line in enumerate(lines):
            name = line["who"][0].get("unit") if len(line["who"]) == 1 else None
            if line["kind"] == "send" and name not in alone:
                places += [number] * line["count"]
                alone |= {name} - {None}
        picks = self.best_sends([self.ranked(lines[number]["who"]) for number in places])

        def spare(who):
            going = [pick for pick in picks if pick]
            free = (c for c in self.ranked(who) if c not in going and self.crewed([*going, c]))
            return next(free, None)

        for index, number in enumerate(places):
            if picks[index] is None and lines[number]["stand_in"]:
                picks[index] = spare([self.stand_in_for(lines[number]["who"][0])])
        for number, line in enumerate(lines):
            if line["kind"] == "make_sure":
                have = sum(any(self.matches(c, p) for c in line["who"]) for p in picks if p)
                for _ in range(line["count"] - have):
                    picks.append(spare(line["who"]))
                    places.append(number)
        return [pick for _, pick in sorted(zip(places, picks, strict=True), key=lambda p: p[0])]


def cases(seed):
    rng = random.Random(seed)
    return (random_case(rng) for _ in range(CASES))


@pytest.mark.parametrize("seed", range(6))
def test_most_places_are_filled_earlier_lines_first_each_with_its_best_unit(seed):
    for roster, status, levels in cases(seed):
        expected = Oracle(roster, status).fill(levels[0])
        card = card_for(schedule_of(*levels), roster, status)
        assert codes(card) == [pick for pick in expected if pick], (roster, status, levels[0])
        assert card.missing == expected.count(None)


@pytest.mark.parametrize("seed", range(3))
def test_no_unit_goes_twice_unavailable_or_without_a_crew(seed):
    for roster, status, levels in cases(seed):
        going = codes(card_for(schedule_of(*levels), roster, status, alarm=2))
        oracle = Oracle(roster, status)
        assert len(set(going)) == len(going)
        assert set(going) <= set(oracle.ready)
        assert oracle.crewed(going)


@pytest.mark.parametrize("seed", range(3))
def test_alarm_2_is_alarm_1_and_an_upgrade(seed):
    for roster, status, levels in cases(seed):
        schedule = schedule_of(*levels)
        first = card_for(schedule, roster, status)
        busy = replace(status, committed=status.committed | set(codes(first)))
        sent = tuple(Sent(pick.unit, pick.station, pick.line) for pick in first.units)
        upgrade = card_for(schedule, roster, busy, alarm=2, sent=sent, after_alarm=1)
        both = card_for(schedule, roster, status, alarm=2)
        assert both.units == first.units + upgrade.units
        assert both.shortfalls == first.shortfalls + upgrade.shortfalls


@pytest.mark.parametrize("seed", range(3))
def test_the_balance_of_an_unchanged_call_is_nothing(seed):
    for roster, status, levels in cases(seed):
        schedule = schedule_of(*levels)
        for alarm in (1, 2):
            first = card_for(schedule, roster, status, alarm=alarm)
            busy = replace(status, committed=status.committed | set(codes(first)))
            sent = tuple(Sent(pick.unit, alarm=pick.alarm) for pick in first.units)
            balance = card_for(schedule, roster, busy, alarm=alarm, sent=sent)
            assert codes(balance) == [], (roster, status, levels, alarm)
            assert balance.missing <= first.missing


def test_the_answer_is_the_same_every_time_and_every_pick_has_a_reason():
    for one, other in zip(cases(7), cases(7), strict=True):
        first, second = (card_for(schedule_of(*c[2]), c[0], c[1], alarm=2) for c in (one, other))
        assert first == second
        assert all(pick.reason for pick in first.units)
        assert all(shortfall.reason for shortfall in first.shortfalls)
