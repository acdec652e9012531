"""A worker learns of a kind of job by importing its runner."""

from incidents.services.replays import run_replay

__all__ = ["run_replay"]
