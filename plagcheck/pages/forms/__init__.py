"""The forms that more than one way in shows. None needs a request."""
