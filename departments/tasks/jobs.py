from departments.background import sweep
from departments.services.jobs import queue_due_jobs


@sweep(seconds=5)
def resume_jobs() -> None:
    """Queue the jobs whose message was lost or whose worker died."""
    queue_due_jobs()
