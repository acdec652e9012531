"""Correcting a unit's times on the department's clock."""

from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms

from departments.values import parse
from incidents.models.calls import TIME_FIELDS, Assignment
from incidents.specs import TimeCorrection


def instant_near(wall: datetime, zone: ZoneInfo, near: datetime) -> datetime:
    """When the clocks go back, a time comes twice. The one closer to `near` is meant."""
    both = [wall.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1)]
    if both[0].astimezone(zone).replace(tzinfo=None) != wall:
        raise forms.ValidationError("The clocks went forward, so there was no such time.")
    return min(both, key=lambda instant: abs(instant - near))


class WallTimeField(forms.CharField):
    def __init__(self, label: str, time: datetime | None, near: datetime, zone: ZoneInfo) -> None:
        self.near, self.zone = time or near, zone
        super().__init__(
            label=label,
            required=False,
            show_hidden_initial=True,
            initial=f"{time.astimezone(zone):%Y-%m-%dT%H:%M:%S}" if time else "",
            widget=forms.TextInput({"type": "datetime-local", "step": 1}),
        )

    def has_changed(self, initial: Any, data: Any) -> bool:
        # A browser leaves out the seconds when they are zero.
        return (initial or "") not in (data or "", f"{data}:00")

    def clean(self, value: Any) -> datetime | None:
        if not (typed := super().clean(value)):
            return None
        try:
            wall = datetime.fromisoformat(typed)
            return wall if wall.tzinfo else instant_near(wall, self.zone, self.near)
        except (ValueError, OverflowError):
            raise forms.ValidationError("Give a date and a time.") from None


class TimesForm(forms.Form):
    def __init__(self, assignment: Assignment, zone: ZoneInfo, data: Any = None) -> None:
        super().__init__(data)
        near = assignment.dispatched_at
        for name, label in TIME_FIELDS.items():
            time = getattr(assignment, name)
            if time or name != "cleared_at":
                self.fields[name] = WallTimeField(label, time, near, zone)
            near = time or near
        self.fields["reason"] = forms.CharField(max_length=2000, label="Reason for the correction")

    def correction(self) -> TimeCorrection:
        return parse(TimeCorrection, {name: self.cleaned_data[name] for name in self.changed_data})
