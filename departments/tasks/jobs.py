from departments.background import nudge, sweep
from departments.services.jobs import due_jobs, run_job


@sweep(seconds=5)
def resume_jobs() -> None:
    """Queue the jobs whose message was lost or whose worker died."""
    for job_id in due_jobs().values_list("pk", flat=True):
        nudge(run_job, job_id)
