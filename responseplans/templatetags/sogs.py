from django import template

from responseplans.sogs.markup import Heading, find_section

register = template.Library()


@register.filter
def anchor_of(contents: list[Heading], section: str) -> str:
    heading = find_section(contents, section)
    return heading.anchor if heading else ""
