from django import template
from django.urls import NoReverseMatch, reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(
    context: template.RequestContext, label: str, name: str, exact: bool = False, also: str = ""
) -> str:
    """A link to a page of this department, marked as current on it and on the pages under it.

    With `exact`, the only pages under it that count are those of the paths listed in `also`.
    """
    try:
        url = reverse(name, args=[context["department"].slug])
    except NoReverseMatch:
        return ""
    path = context.request.path
    under = tuple(url + part for part in also.split()) if exact else url
    here = path == url or path.startswith(under)
    return format_html(
        '<a href="{}" aria-current="{}">{}</a>', url, "page" if here else "false", label
    )
