from datetime import datetime

from django import template

register = template.Library()


@register.filter(expects_localtime=True)
def zone_name(time: datetime) -> str:
    """Django's own "T" is blank in the hour that comes twice, just when the zone matters."""
    return time.tzname() or ""
