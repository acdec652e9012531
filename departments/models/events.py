from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from departments.models.department import DepartmentRow


class Event(DepartmentRow):
    """One entry of the log. Sequence numbers have no gaps, and follow the order of commits."""

    sequence = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    actor = models.CharField(max_length=300)
    topic = models.CharField(max_length=16)
    action = models.CharField(max_length=64)
    subject = models.CharField(max_length=200, blank=True)
    summary = models.TextField()
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    reason = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["department", "sequence"], name="event_sequence")
        ]
        indexes = [models.Index(fields=["department", "subject", "sequence"])]

    def __str__(self) -> str:
        return self.summary
