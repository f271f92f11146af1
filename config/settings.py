"""Settings, all from the environment."""

import gc
import os
import sys
import zoneinfo
from pathlib import Path
from urllib.parse import unquote

import dj_database_url
import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured

from config import broker, environment, folder

django_stubs_ext.monkeypatch()
# At Python's 700 objects, collecting takes a quarter of each start and a twelfth of each check.
gc.set_threshold(20_000)

HERE = Path(__file__).resolve().parent

SECRET_KEY = folder.secret_key()
DEBUG = False

_public = environment.url("PLAGCHECK_PUBLIC_URL", ["https", "http"], "https://essays.example.edu")
if _public.path.strip("/") or _public.query:
    raise ImproperlyConfigured(
        "PLAGCHECK_PUBLIC_URL must have no path: give plagcheck a host name."
    )
PUBLIC_URL = f"{_public.scheme}://{_public.netloc.lower()}" if _public.scheme else ""
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.words("PLAGCHECK_ALLOWED_HOSTS")]
if _public.hostname:
    ALLOWED_HOSTS.append(f"[{_public.hostname}]" if ":" in _public.hostname else _public.hostname)
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []

# plagcheck speaks no TLS itself, so an https address means a proxy, whose headers are believed.
BEHIND_PROXY = _public.scheme == "https"
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = _public.netloc
    SECURE_REDIRECT_EXEMPT = ["^readyz$", "^metrics$"]  # probes do not come through the proxy
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

ALLOWED_PRIVATE_HOSTS = [
    host.lower() for host in environment.words("PLAGCHECK_ALLOWED_PRIVATE_HOSTS")
]
PRIVATE_SOURCE_HOSTS = environment.words("PLAGCHECK_PRIVATE_SOURCE_HOSTS")
SEARXNG_URL = environment.url(
    "PLAGCHECK_SEARXNG_URL", ["https", "http"], "http://searxng.school.example:8080"
).geturl()
REQUESTS_PER_HOST = environment.number("PLAGCHECK_REQUESTS_PER_HOST", 60)
PROXY_GUARDS = environment.choice("PLAGCHECK_PROXY_GUARDS", ["on", "off"], "off") == "on"
CONTACT = environment.text("PLAGCHECK_CONTACT")
if not (CONTACT.isascii() and CONTACT.isprintable()):
    raise ImproperlyConfigured("PLAGCHECK_CONTACT must be a mail or web address, in ASCII.")
RETENTION_DAYS = environment.number("PLAGCHECK_RETENTION_DAYS", 0) or None
UPLOADS_PER_HOUR = environment.number("PLAGCHECK_UPLOADS_PER_HOUR", 30)
# Empty leaves the search by meaning to the administrator's page.
MEANING = environment.text("PLAGCHECK_MEANING") and environment.choice(
    "PLAGCHECK_MEANING", ["on", "off"], ""
)
METRICS_TOKEN = environment.text("PLAGCHECK_METRICS_TOKEN")

_mail = environment.url(
    "PLAGCHECK_EMAIL_URL", ["smtp", "smtp+tls", "smtps"], "smtp+tls://user:password@host:587"
)
EMAIL_CONFIGURED = bool(_mail.hostname)
if EMAIL_CONFIGURED and "*" in ALLOWED_HOSTS:
    # Or whoever asks for a password reset would choose the host that its link leads to.
    raise ImproperlyConfigured(
        "With PLAGCHECK_EMAIL_URL, name the server in PLAGCHECK_PUBLIC_URL, and allow no host *."
    )
EMAIL_HOST = _mail.hostname or "localhost"
EMAIL_PORT = _mail.port or {"smtp+tls": 587, "smtps": 465}.get(_mail.scheme, 25)
EMAIL_HOST_USER = unquote(_mail.username or "")
EMAIL_HOST_PASSWORD = unquote(_mail.password or "")
EMAIL_USE_TLS = _mail.scheme == "smtp+tls"
EMAIL_USE_SSL = _mail.scheme == "smtps"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.text(
    "PLAGCHECK_EMAIL_FROM", f"plagcheck@{_public.hostname or 'localhost'}"
)

INSTALLED_APPS = [
    "plagcheck.jobs",
    "plagcheck.operations",
    "plagcheck.accounts",
    "plagcheck.corpus",
    "plagcheck.courses",
    "plagcheck.traffic",
    "plagcheck.reports",
    "plagcheck.meaning",
    "plagcheck.sources",
    "plagcheck.reviews",
    "plagcheck.notices",
    "plagcheck.demo",
    "plagcheck.pages",
    "plagcheck.web",
    "plagcheck.api",
    "plagcheck.lms",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django_htmx",
    "ninja",
]

MIDDLEWARE = [
    "plagcheck.operations.access_log.middleware",
    "plagcheck.operations.csp.middleware",
    "plagcheck.operations.caching.middleware",
    "plagcheck.operations.failures.Middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "plagcheck.accounts.languages.Middleware",
    "plagcheck.web.body_limit.middleware",
    "plagcheck.accounts.time_zones.Middleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

CSRF_FAILURE_VIEW = "plagcheck.operations.failures.stale_form"
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside this package; a checkout has them beside it.
        "DIRS": [HERE / "templates", HERE.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

try:
    _database = dj_database_url.parse(
        folder.database_url(), conn_max_age=600, conn_health_checks=True
    )
except ValueError:
    _database = {}
if _database.get("ENGINE") != "django.db.backends.postgresql" or not _database["NAME"]:
    raise ImproperlyConfigured("DATABASE_URL must be like postgresql://user:password@host/name.")
# A server that has gone silent is given up in seconds, not in the system's hours.
_database["OPTIONS"] = {
    "connect_timeout": 5,
    "keepalives_idle": 30,
    "keepalives_interval": 10,
    "keepalives_count": 3,
    "tcp_user_timeout": 60_000,
    **_database.get("OPTIONS", {}),
}
DATABASES = {"default": _database}
# Free space can be seen only where the database is the embedded one.
DATABASE_FOLDER = None if environment.text("DATABASE_URL") else folder.data_dir()
DISK_RESERVE_BYTES = environment.number("PLAGCHECK_DISK_RESERVE_MB", 200) * 2**20
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["plagcheck.operations.sign_in.ThrottledBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"

_issuer = environment.url("PLAGCHECK_OIDC_ISSUER", ["https", "http"], "https://accounts.google.com")
OIDC_ISSUER = environment.text("PLAGCHECK_OIDC_ISSUER")
OIDC_CLIENT_ID = environment.text("PLAGCHECK_OIDC_CLIENT_ID")
OIDC_CLIENT_SECRET = environment.text("PLAGCHECK_OIDC_CLIENT_SECRET")
OIDC_NAME = environment.text("PLAGCHECK_OIDC_NAME")
OIDC_DOMAINS = [each.lower().lstrip("@") for each in environment.words("PLAGCHECK_OIDC_DOMAINS")]
OIDC_OPEN = environment.choice("PLAGCHECK_OIDC_OPEN", ["on", "off"], "off") == "on"
OIDC_ONLY = environment.choice("PLAGCHECK_OIDC_ONLY", ["on", "off"], "off") == "on"

if _issuer.scheme == "http" and _issuer.hostname not in ("localhost", "127.0.0.1", "::1"):
    raise ImproperlyConfigured("PLAGCHECK_OIDC_ISSUER must start with https://.")
_needed = (OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET)
if (any(_needed) or OIDC_ONLY) and not all(_needed):
    raise ImproperlyConfigured(
        "The school's sign-in needs all of PLAGCHECK_OIDC_ISSUER, PLAGCHECK_OIDC_CLIENT_ID and "
        "PLAGCHECK_OIDC_CLIENT_SECRET."
    )
if OIDC_OPEN and not OIDC_DOMAINS:
    raise ImproperlyConfigured(
        "PLAGCHECK_OIDC_OPEN needs PLAGCHECK_OIDC_DOMAINS, or anyone with an account at the "
        "provider could make one here."
    )

LANGUAGE_CODE = "en"
LANGUAGES = [
    ("en", "English"),
    ("es", "Español"),
    ("fr", "Français"),
    ("de", "Deutsch"),
    ("ar", "العربية"),
]
LOCALE_PATHS = [HERE.parent / "plagcheck" / "locale"]
TIME_ZONE = environment.text("PLAGCHECK_TIME_ZONE", "UTC")
TIME_ZONE_IS_FIXED = bool(environment.text("PLAGCHECK_TIME_ZONE"))
try:
    zoneinfo.ZoneInfo(TIME_ZONE)
except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
    raise ImproperlyConfigured(
        f"PLAGCHECK_TIME_ZONE must be a name such as Europe/Berlin, not {TIME_ZONE}."
    ) from None
USE_TZ = True

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # served from the installed packages: no collectstatic step

DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20  # pasted text; files have their own limit
DATA_UPLOAD_MAX_NUMBER_FILES = 500

_cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 2
# The caps keep the defaults within the 100 connections that Postgres allows unless told otherwise.
WORKERS = environment.number("PLAGCHECK_WORKERS", min(_cores, 8), least=1)
WEB_WORKERS = environment.number("PLAGCHECK_WEB_WORKERS", min(max(_cores // 2, 2), 4), least=1)

REDIS_URL = folder.redis_url()
CELERY_BROKER_URL = broker.celery_url(REDIS_URL)
if REDIS_URL.startswith("rediss://") and "ssl_cert_reqs" not in REDIS_URL:
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": "required"}  # Celery's default checks nothing
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 10}
CELERY_DB_REUSE_MAX = 1000  # tasks for each connection; Celery's default is one
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_CONCURRENCY = WORKERS + 1  # the extra process is kept free for uploads
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 220 * 1024  # KiB; one that a thesis has swollen is replaced
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_PROC_ALIVE_TIMEOUT = 60  # the default kills a new process on a busy machine

_format = environment.choice(
    "PLAGCHECK_LOG_FORMAT", ["text", "json"], "text" if sys.stderr.isatty() else "json"
)
_level = environment.choice("PLAGCHECK_LOG_LEVEL", ["debug", "info", "warning", "error"], "warning")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "text": {"()": "plagcheck.operations.logs.TextFormatter"},
        "json": {"()": "plagcheck.operations.logs.JsonFormatter"},
    },
    "filters": {
        "crashes": {
            "()": "django.utils.log.CallbackFilter",
            # Django also logs a 503 that was meant, such as /readyz's, as an error.
            "callback": lambda record: bool(record.exc_info),
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": _format}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "plagcheck": {"level": _level.upper()},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR", "filters": ["crashes"]},
        "multiprocessing": {"handlers": ["console"], "propagate": False},
        "celery.worker.request": {"level": "CRITICAL"},  # repeats that a process died
        "gunicorn.error": {"handlers": [], "level": "WARNING", "propagate": True},
        "gunicorn.access": {"handlers": [], "level": "WARNING", "propagate": False},
    },
}
