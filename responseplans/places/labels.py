"""Keeping a map's words clear of its marks. Pure.

Words and marks stay the same size on screen while the map zooms, so whether two overlap depends on
the zoom. A label's `room` is the most drawing units to a screen pixel at which it may show.
"""

import math
from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable
from typing import NamedTuple

LETTER_PIXELS = 7.5
BOLD_LETTER_PIXELS = 9
HIGHER, ABOVE, ON, BELOW = -21, -14, 4, 38
"""Where a zone's label can stand, as pixels from its middle down to the baseline."""
ENOUGH_ROOM = 2.5
"""A phone shows the whole map at about this."""
MOST_ROOM = 99


class Extent(NamedTuple):
    """A point in drawing units, and the pixels that something drawn there takes up."""

    x: float
    y: float
    half_width: float
    top: float
    bottom: float

    @classmethod
    def of_station(cls, x: float, y: float, code: str) -> "Extent":
        return cls(x, y, max(9, len(code) * BOLD_LETTER_PIXELS / 2) + 1, -9, 24)

    @classmethod
    def of_pin(cls, x: float, y: float) -> "Extent":
        return cls(x, y, 12, -33, 0)

    @classmethod
    def of_label(cls, x: float, y: float, text: str, baseline: int) -> "Extent":
        return cls(x, y, len(text) * LETTER_PIXELS / 2, baseline - 11, baseline + 3)

    def room_beside(self, other: "Extent") -> float:
        """The two are apart at this zoom and at every closer one."""
        across, down = abs(other.x - self.x), other.y - self.y
        near, far = self.top - other.bottom, self.bottom - other.top
        if down < 0:
            down, near, far = -down, -far, -near
        if far <= 0:
            return math.inf
        meet = max(across / (self.half_width + other.half_width), down / far)
        pass_by = down / near if near > 0 else math.inf
        return meet if meet < pass_by else math.inf


class Obstacles:
    def __init__(self, extents: Iterable[Extent]) -> None:
        self._extents = sorted(extents)
        self._widest = max((extent.half_width for extent in self._extents), default=0)

    def add(self, extent: Extent) -> None:
        insort(self._extents, extent)
        self._widest = max(self._widest, extent.half_width)

    def room_for_code(self, station: Extent) -> float:
        """For the code under a station's mark."""
        return self._room_for(station._replace(top=10), MOST_ROOM, but=station)

    def _room_for(self, extent: Extent, most: float, but: Extent | None = None) -> float:
        reach = (extent.half_width + self._widest) * most
        first = bisect_left(self._extents, extent.x - reach, key=lambda other: other.x)
        last = bisect_right(self._extents, extent.x + reach, key=lambda other: other.x)
        others = (other for other in self._extents[first:last] if other is not but)
        return min((most, *map(extent.room_beside, others)))

    def place(
        self, x: float, y: float, text: str, width: float, height: float, *, centred: bool
    ) -> tuple[int, float]:
        """The baseline and the room of the label of a zone that is this wide and high."""
        fits = width / (len(text) + 2) / LETTER_PIXELS
        tried = []
        for baseline in (ON, ABOVE, HIGHER, BELOW) if centred else (ABOVE, ON, HIGHER, BELOW):
            most = fits if baseline in (ABOVE, ON) else min(fits, height / 2 / abs(baseline))
            room = self._room_for(Extent.of_label(x, y, text, baseline), most)
            if room >= min(fits, ENOUGH_ROOM):
                return baseline, room
            tried.append((baseline, room))
        return max(tried, key=lambda option: option[1])
