"""Why a request brought nothing. The messages are for teachers and administrators."""

from datetime import timedelta


class FetchError(Exception):
    pass


class Busy(FetchError):
    """It is too soon to ask. Nothing has failed."""

    def __init__(self, delay: timedelta, reason: str = "") -> None:
        super().__init__(reason)
        self.delay = delay


class Unavailable(FetchError):
    """It may work later."""


class Unanswered(Unavailable):
    """The provider is up, but this query had no answer that could be trusted."""


class Unreadable(FetchError):
    """It will not work later either."""
