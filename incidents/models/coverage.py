"""Minimum cover is a setting that travels in the department file, so `responseplans` holds it."""

from responseplans.models.minimum_cover import CoverRule

__all__ = ["CoverRule"]
