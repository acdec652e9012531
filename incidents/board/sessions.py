"""A tablet stays signed in for as long as it is in use."""

from datetime import timedelta

from django.http import HttpRequest
from django.utils import timezone

SESSION_LIFE = timedelta(days=365)
"""Browsers keep no cookie much longer."""


def stay_signed_in(request: HttpRequest) -> None:
    """Start the session's year afresh, at most once a day."""
    today = timezone.now().date().isoformat()
    if request.session.get("renewed_on") != today:
        request.session["renewed_on"] = today
        request.session.set_expiry(int(SESSION_LIFE.total_seconds()))
