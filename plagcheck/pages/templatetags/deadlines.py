"""`{{ moment|deadline }}`: a time together with its zone."""

from django import template

from plagcheck.accounts import time_zones

register = template.Library()
register.filter("deadline", time_zones.deadline)
