"""Reading a guideline out of a Word document or a PDF."""

from responseplans.sogs.uploads.limits import MAX_BYTES, kind_of, require_size

__all__ = ["MAX_BYTES", "kind_of", "require_size"]
