from argparse import ArgumentParser
from typing import Any

from departments.management.base import FirstOutCommand
from departments.models import User
from departments.problems import Refused, unknown
from departments.services.tokens import issue_token


class Command(FirstOutCommand):
    help = "Print a new API token that carries a user's role in each of their departments."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")

    def handle(self, *args: Any, user: str, **options: Any) -> None:
        found = User.objects.filter(username=user).first()
        if found is None:
            raise Refused(
                unknown("", "user", user, User.objects.values_list("username", flat=True))
            )
        self.stdout.write(issue_token(found, name="Command line")[1])
