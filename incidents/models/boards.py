"""The tablets and wall screens that show a station's run board."""

from datetime import timedelta

from django.db import models
from django.utils import timezone

from departments.models import DepartmentRow, User

ONLINE_FOR = timedelta(seconds=50)
"""A live board checks in at least every 20 seconds, so this allows it to miss once."""


class TabletState(models.TextChoices):
    WAITING = "waiting", "Waiting for its code"
    EXPIRED = "expired", "Code expired"
    ONLINE = "online", "Online"
    OFFLINE = "offline", "Offline"


class Tablet(DepartmentRow):
    name = models.CharField(max_length=200)
    station = models.CharField(max_length=64)
    user = models.OneToOneField(User, models.SET_NULL, null=True, related_name="+")
    """The login that pairing made for it, which has no password."""
    paired_at = models.DateTimeField(null=True)
    code_digest = models.CharField(max_length=64, blank=True, db_index=True)
    code_expires_at = models.DateTimeField(null=True)

    last_seen_at = models.DateTimeField(null=True)
    """When it last said that its board was live."""
    is_live = models.BooleanField(default=False)
    sound_on = models.BooleanField(default=False)

    class Meta:
        ordering = ["station", "name"]
        constraints = [
            models.UniqueConstraint(fields=["department", "station", "name"], name="tablet_name")
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def state(self) -> TabletState:
        now = timezone.now()
        if self.user_id is None:
            waiting = self.code_expires_at and self.code_expires_at > now
            return TabletState.WAITING if waiting else TabletState.EXPIRED
        heard = self.is_live and self.last_seen_at and now - self.last_seen_at < ONLINE_FOR
        return TabletState.ONLINE if heard else TabletState.OFFLINE
