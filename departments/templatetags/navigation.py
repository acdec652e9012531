from django import template
from django.urls import NoReverseMatch, reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: template.RequestContext, label: str, name: str, exact: bool = False) -> str:
    """A link to a page of this department, marked as current on it and on the pages under it."""
    try:
        url = reverse(name, args=[context["department"].slug])
    except NoReverseMatch:
        return ""
    path = context.request.path
    here = path == url if exact else path.startswith(url)
    return format_html(
        '<a href="{}" aria-current="{}">{}</a>', url, "page" if here else "false", label
    )
