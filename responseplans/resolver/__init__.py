"""Turns a call into apparatus. Pure: no Django, no database, no clock."""

from responseplans.resolver.call import Call, Extra, Sent
from responseplans.resolver.core import resolve
from responseplans.resolver.language import Schedule
from responseplans.resolver.recommendation import Pick, Recommendation, Shortfall

__all__ = ["Call", "Extra", "Pick", "Recommendation", "Schedule", "Sent", "Shortfall", "resolve"]
