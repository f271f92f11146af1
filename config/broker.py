"""REDIS_URL, which is written as Redis's own clients take it, in the form that Celery takes."""

from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured


def celery_url(url: str) -> str:
    """Over a socket, Celery would silently ignore `db` and `password` in the query."""
    if not url.startswith(("redis://", "rediss://", "unix://")):
        raise ImproperlyConfigured("REDIS_URL must be like redis://:password@host:6379/0.")
    parts = urlsplit(url)
    query = dict(parse_qsl(parts.query))
    database = query.pop("db", None)
    if database is not None and not database.isdecimal():
        raise ImproperlyConfigured("In REDIS_URL, db must be a number, as in ?db=3.")
    host, path = parts.netloc, parts.path
    user, password = (quote(query.pop(key, ""), safe="") for key in ("username", "password"))
    if password and "@" not in host:
        host = f"{user}:{password}@{host}"
    if database and parts.scheme == "unix":
        query["virtual_host"] = database
    elif database:
        path = f"/{database}"
    scheme = "redis+socket" if parts.scheme == "unix" else parts.scheme
    return f"{scheme}://{host}{path}{'?' if query else ''}{urlencode(query)}"
