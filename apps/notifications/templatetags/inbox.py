from django import template

from apps.notifications.selectors import unread_summary

register = template.Library()
register.simple_tag(unread_summary)
