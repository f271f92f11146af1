"""`{{ notice.message|translated }}`: a message that was stored in English, for this reader."""

from django import template

from plagcheck.operations import stored_messages

register = template.Library()
register.filter("translated", stored_messages.translated)
