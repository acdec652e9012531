"""Headers that both station lists and rosters have, best first."""

STATION_HEADERS = (
    *("station code", "station number", "station id", "station", "sta", "stn", "sta number"),
    *("stn number", "sta id", "stn id", "fire station", "fire station number", "firehouse"),
    *("house", "hall"),
)
AGENCY_HEADERS = ("agency code", "agency name", "department", "dept", "fire department", "fd")
