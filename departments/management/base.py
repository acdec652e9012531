"""What FirstOut's commands have in common."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError

from departments.models import Department
from departments.problems import Refused, unknown


class FirstOutCommand(BaseCommand):
    """Prints a refusal as its problems, one to a line, and exits with 1."""

    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except Refused as refusal:
            raise CommandError("\n".join(map(str, refusal.problems))) from None


def department_named(slug: str) -> Department:
    found = Department.objects.filter(slug=slug).first()
    if found is None:
        slugs = list(Department.objects.values_list("slug", flat=True))
        raise Refused(unknown("", "department", slug, slugs))
    return found
