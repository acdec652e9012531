"""Starting long work, and running it at least once."""

import logging
import time
from collections.abc import Callable, Mapping
from datetime import timedelta

from celery import shared_task
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from departments.access import Actor, Permission, actor_for
from departments.background import nudge
from departments.models import Job
from departments.problems import NotAllowed, Refused

logger = logging.getLogger(__name__)

ABANDONED_AFTER = timedelta(minutes=2)
MOST_ATTEMPTS = 3

Report = Callable[[float], None]
"""Takes the share done, from 0 to 1. Call it often, and outside any transaction."""
Runner = Callable[[Actor, Job, Report], Mapping[str, object]]
_runners: dict[str, Runner] = {}


def job_runner(kind: str) -> Callable[[Runner], Runner]:
    """Register what a kind of job does. It returns the result, and must be safe to repeat."""

    def decorate(runner: Runner) -> Runner:
        _runners[kind] = runner
        return runner

    return decorate


def start_job(actor: Actor, permission: Permission, kind: str, params: Mapping[str, object]) -> Job:
    actor.require(permission)
    if actor.read_only:
        raise NotAllowed("This token is read-only.")
    job = Job.objects.create(department=actor.department, kind=kind, user=actor.user, params=params)
    transaction.on_commit(lambda: nudge(run_job, job.pk))
    return job


def due_jobs() -> QuerySet[Job]:
    abandoned = Q(status=Job.Status.RUNNING, touched_at__lt=timezone.now() - ABANDONED_AFTER)
    with scopes_disabled():
        return Job.objects.filter(Q(status=Job.Status.WAITING) | abandoned)


@shared_task
def run_job(job_id: int) -> None:
    job = due_jobs().filter(pk=job_id).select_related("department", "user").first()
    if job is None:
        return
    with scope(department=job.department), timezone.override(job.department.zone):
        claim = Job.objects.filter(pk=job.pk, attempts=job.attempts)
        job.attempts += 1
        if claim.update(
            status=Job.Status.RUNNING, attempts=job.attempts, touched_at=timezone.now()
        ):
            _run(job, Job.objects.filter(pk=job.pk, attempts=job.attempts))


def _run(job: Job, mine: QuerySet[Job]) -> None:
    reported = 0.0

    def report(share: float) -> None:
        nonlocal reported
        if time.monotonic() - reported >= 0.5:
            reported = time.monotonic()
            mine.update(percent=min(int(share * 100), 99), touched_at=timezone.now())

    try:
        if job.attempts > MOST_ATTEMPTS:
            raise Refused("The worker stopped every time that it tried this.")
        department = job.department
        actor = actor_for(job.user, department.slug) if job.user else Actor.system(department)
        result = _runners[job.kind](actor, job, report)
    except Refused as refusal:
        mine.update(status=Job.Status.FAILED, error=str(refusal))
    except Exception:
        logger.exception("Job %s (%s) failed", job.pk, job.kind)
        mine.update(
            status=Job.Status.FAILED, error="A fault stopped this. The server log has more."
        )
    else:
        mine.update(status=Job.Status.DONE, percent=100, result=result, touched_at=timezone.now())
