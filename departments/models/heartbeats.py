from django.db import models


class Heartbeat(models.Model):
    """One row for the whole server: when a worker last ran the sweep that does nothing else."""

    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"A worker ran at {self.at}"
