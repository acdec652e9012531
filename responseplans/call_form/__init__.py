"""The form that the dispatch page and plan previews share. Its whole state is in the query."""

from responseplans.call_form.form import CallForm

__all__ = ["CallForm"]
