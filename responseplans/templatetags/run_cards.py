from django import template
from django.urls import reverse

from departments.models import Department
from responseplans.models import Revision
from responseplans.resolver import Schedule, wording
from responseplans.resolver.language import LineRef

register = template.Library()
register.filter("spoken", wording.spoken)


@register.filter
def mode_word(schedule: Schedule, mode: str) -> str:
    return schedule.mode_words.of(mode)


@register.filter
def zone_names(schedule: Schedule, codes: tuple[str, ...]) -> str:
    return ", ".join(schedule.zone_by_code[code].label for code in codes)


@register.filter
def call_type_name(schedule: Schedule, code: str) -> str:
    return schedule.call_type_by_code[code].label


@register.simple_tag
def crew_words(minimum: int | None, maximum: int | None) -> str:
    return wording.capitalized(wording.crew(minimum, maximum))


@register.simple_tag
def line_url(department: Department, ref: LineRef, revision: Revision) -> str:
    name = "plan" if ref.owner == "plan" else f"plan-{ref.owner}"
    query = {"revision": revision.number} if revision.number else None
    fragment = f"line-{ref.alarm}-{ref.number}"
    return reverse(name, args=[department.slug, ref.code], query=query, fragment=fragment)
