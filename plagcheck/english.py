"""Marks a message for translation where there is no Django, or no reader yet.

It is stored in English, and `operations.stored_messages` translates it for each reader. So it must
be whole sentences, with a full stop at the end.
"""


def gettext_noop(message: str) -> str:
    return message
