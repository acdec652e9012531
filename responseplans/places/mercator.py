"""Map units: Web Mercator, which tile servers use too. One is about half a metre."""

import math

WORLD = 2**26
MAX_LATITUDE = 85.05
EQUATOR_MILES = 24_901


def to_map(lat: float, lon: float) -> tuple[int, int]:
    north = math.asinh(math.tan(math.radians(max(-MAX_LATITUDE, min(MAX_LATITUDE, lat)))))
    return round((lon + 180) / 360 * WORLD), round((1 - north / math.pi) / 2 * WORLD)


def latitude_at(y: float) -> float:
    return math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * y / WORLD))))


def miles_per_unit(y: float) -> float:
    return EQUATOR_MILES * math.cos(math.radians(latitude_at(y))) / WORLD
