"""The Celery application. `celery -A firstout worker` and `celery -A firstout beat` find it."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "firstout.settings")

app = Celery("firstout")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
