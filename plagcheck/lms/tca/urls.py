from django.urls import path, re_path

from plagcheck.lms.tca import views
from plagcheck.lms.tca.routing import route

_SUBMISSION = "api/v1/submissions/<uuid:id>"

urlpatterns = [
    path("api/v1/features-enabled", route(GET=views.features)),
    path("api/v1/eula/<version>/accept", route(POST=views.accept_terms)),
    path("api/v1/submissions", route(POST=views.create_submission)),
    path(_SUBMISSION, route(GET=views.submission)),
    path(f"{_SUBMISSION}/original", route(PUT=views.put_original)),
    path(f"{_SUBMISSION}/similarity", route(GET=views.report, PUT=views.request_report)),
    path(f"{_SUBMISSION}/viewer-url", route(POST=views.viewer_url)),
    path("api/v1/webhooks", route(GET=views.webhooks, POST=views.create_webhook)),
    path("api/v1/webhooks/<uuid:id>", route(GET=views.webhook, DELETE=views.delete_webhook)),
    path("remote-logging/api/log", route(POST=views.remote_log)),
    # So that a wrong base address shows in the traffic log, and is refused in the clients' form.
    re_path("", route()),
]
