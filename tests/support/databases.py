"""Databases on the PostgreSQL server that FIRSTOUT_TEST_POSTGRES_URL names."""

import os
from contextlib import contextmanager
from secrets import token_hex
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.support import missing


@contextmanager
def new_database(template_url=None):
    server = os.environ.get("FIRSTOUT_TEST_POSTGRES_URL") or missing(
        "FIRSTOUT_TEST_POSTGRES_URL names no PostgreSQL server"
    )
    name = f"firstout_test_{token_hex(6)}"
    template = f" TEMPLATE {urlsplit(template_url).path[1:]}" if template_url else ""
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}{template}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def postgres_url():
    with new_database() as url:
        yield url


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        used = set(item.fixturenames)
        stores = used & {"db", "transactional_db", "server"} or item.get_closest_marker("django_db")
        if stores and "browser" not in used:
            item.add_marker("database")
