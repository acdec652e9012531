from django import template

from responseplans.resolver import Schedule, wording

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
