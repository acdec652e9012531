from django.db import models
from django.db.models import Q

from departments.models import DepartmentRow


class Sog(DepartmentRow):
    """A standard operating guideline. Its words are in its revisions."""

    number = models.CharField(max_length=64)
    review_months = models.PositiveSmallIntegerField(null=True)
    rescinded_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["department", "number"], name="sog_number")]

    def __str__(self) -> str:
        return f"SOG {self.number}"


class SogRevision(DepartmentRow):
    """A draft until it has a number."""

    sog = models.ForeignKey(Sog, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField(null=True)
    effective_at = models.DateTimeField(null=True)
    """Empty on a draft, and on a first revision whose date is not known."""
    subject = models.CharField(max_length=200)
    purpose = models.TextField(blank=True)
    scope = models.TextField(blank=True)
    authorised_by = models.CharField(max_length=200, blank=True)
    rescinds = models.CharField(max_length=200, blank=True)
    body = models.TextField(blank=True)

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["sog", "number"], name="sog_revision_number"),
            models.UniqueConstraint(fields=["sog"], condition=Q(number=None), name="one_sog_draft"),
        ]


class SogDate(DepartmentRow):
    """A line of the history block, which needs no text behind it."""

    class Kind(models.TextChoices):
        ADOPTED = "adopted"
        REVIEWED = "reviewed"
        REVISED = "revised"

    sog = models.ForeignKey(Sog, models.CASCADE, related_name="dates")
    kind = models.CharField(max_length=8, choices=Kind.choices)
    date = models.DateField()

    class Meta:
        ordering = ["date", "pk"]
