from argparse import ArgumentParser
from typing import Any

from departments.management.base import FirstOutCommand, appoint_chief, department_named


class Command(FirstOutCommand):
    help = "Make a user, new or existing, a chief of a department."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug")
        parser.add_argument("user")

    def handle(self, *args: Any, slug: str, user: str, **options: Any) -> None:
        self.stdout.write(appoint_chief(department_named(slug), user))
