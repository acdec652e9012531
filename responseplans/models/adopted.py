from collections.abc import Collection
from typing import Any, Self

from django.db import models

from departments.models import DepartmentRow


class Adoptable(DepartmentRow):
    """A draft until it has a number. After that it can be withdrawn, but never changed."""

    number = models.PositiveIntegerField(null=True)
    effective_at = models.DateTimeField(null=True)
    """Empty on a draft, and on a first revision whose date is not known."""
    adopted_at = models.DateTimeField(null=True)
    adopted_by = models.CharField(max_length=300, blank=True)
    summary = models.TextField(blank=True)
    withdrawn_at = models.DateTimeField(null=True)
    """Set on a revision that was taken back before its time came. Its number is not used again."""

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return "Draft" if self.number is None else f"Revision {self.number}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if set(kwargs.get("update_fields") or ()) != {"withdrawn_at"}:
            self._require_draft()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self._require_draft()
        return super().delete(*args, **kwargs)

    def _require_draft(self) -> None:
        """Asks the database, as this copy may have been read before the adoption."""
        rows = type(self)._base_manager.filter(pk=self.pk, number__isnull=False)
        if self.pk and rows.exists():
            raise ValueError("An adopted revision never changes.")

    @classmethod
    def next_number(cls, others: Collection[Self]) -> int:
        return max((other.number or 0 for other in others), default=0) + 1
