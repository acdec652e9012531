"""Each app keeps its pages, routes and tasks in packages of topics, which are found here."""

import pkgutil
from collections.abc import Iterable, Iterator
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

APPS = ("departments", "stations", "responseplans", "incidents", "firstout")


def topics(package_name: str, apps: Iterable[str] = APPS) -> Iterator[ModuleType]:
    for app in apps:
        if find_spec(f"{app}.{package_name}") is None:
            continue
        package = import_module(f"{app}.{package_name}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            yield import_module(module.name)
