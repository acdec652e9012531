"""Django runs as WSGI on a fixed pool of threads, each of which keeps its database connection."""

import os
from typing import Any

from a2wsgi import WSGIMiddleware
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "firstout.settings")

WEB_THREADS = 8

_django: Any = get_wsgi_application()
application = WSGIMiddleware(_django, workers=WEB_THREADS)
