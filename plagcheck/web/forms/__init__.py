"""The forms of accounts and courses. None needs a request."""
