class ServerError(Exception):
    """A server cannot run, for a reason that the operator can mend. Shown without a traceback."""
