"""The ground of a generated county, and calls on it: a grid of 5 by 5 zones for each station."""

import math
import random
from itertools import count, product

CALL_TYPES = (
    *("MEDICAL-ALS", "MEDICAL-BLS", "CRASH", "MEDICAL-ALS", "STRUCTURE"),
    *("MEDICAL-BLS", "ALARM", "MEDICAL-ALS", "OUTSIDE", "GAS"),
)
DEGREES_A_ZONE = 0.007


class CountyMap:
    def __init__(self, stations):
        across = math.ceil(math.sqrt(stations))
        self.stations = {str(n + 1): (n % across * 5, n // across * 5) for n in range(stations)}
        self.zones = {
            f"{station}-{n}": (x + east, y + north)
            for station, (x, y) in self.stations.items()
            for n, (east, north) in enumerate(product(range(-2, 3), repeat=2), 1)
        }

    def point(self, x, y):
        return {"lat": round(38 + y * DEGREES_A_ZONE, 5), "lon": round(x * DEGREES_A_ZONE - 97, 5)}

    def street(self, zone):
        station, number = map(int, zone.split("-"))
        return f"County Road {station * 100 + number}"

    def battalions(self):
        codes = list(self.stations)
        return [codes[start : start + 5] for start in range(0, len(codes), 5)]

    def calls(self):
        """Request bodies without end, placed in turn by zone, by coordinates and by address."""
        chance, zones = random.Random(1), list(self.zones)
        for n in count():
            zone = chance.choice(zones)
            places = (
                {"zones": [zone]},
                {"location": self.point(*self.zones[zone])},
                {"address": f"{chance.randrange(1, 999)} {self.street(zone)}"},
            )
            yield {"call_type": CALL_TYPES[n % len(CALL_TYPES)], **places[n % 3]}
