from pathlib import Path

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone

from departments.models.department import DepartmentRow
from departments.models.jobs import Job


def upload_folder() -> Path:
    """Outside the media folder, because a backup has no use for these."""
    return Path(settings.DATA_DIR) / "imports"


class Import(DepartmentRow):
    """A file on its way in, from upload through preview to commit."""

    class Status(models.TextChoices):
        CHECKING = "checking"
        INVALID = "invalid", "Has errors"
        READY = "ready", "Ready to import"
        IMPORTING = "importing"
        IMPORTED = "imported"

    kind = models.CharField(max_length=32)
    file_name = models.CharField(max_length=200)
    key = models.CharField(max_length=32)
    """Its name on disk, which owes nothing to what was uploaded."""
    columns = models.JSONField(default=dict)
    """The user's corrections to the guessed columns."""
    options = models.JSONField(default=dict)
    status = models.CharField(max_length=9, choices=Status.choices, default=Status.CHECKING)
    outcome = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created_by = models.CharField(max_length=300)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.file_name

    @property
    def path(self) -> Path:
        return upload_folder() / self.key

    @property
    def busy(self) -> bool:
        return self.status in (Import.Status.CHECKING, Import.Status.IMPORTING)

    @property
    def percent(self) -> int:
        if not self.busy:
            return 100
        return self.job.percent if self.job else 0
